-- Has wrk send the subscriptions of workload.js. Each thread drives one instance.
-- Arguments: token, first subscription, students, courses, then the port of each instance.
local threads = {}

function setup(thread)
  thread:set("index", #threads)
  table.insert(threads, thread)
end

local first, students, courses, instances
sent = 0

function init(args)
  wrk.headers["Authorization"] = "Bearer " .. args[1]
  wrk.headers["Content-Type"] = "application/json"
  first, students, courses = tonumber(args[2]), tonumber(args[3]), tonumber(args[4])
  instances = #args - 4
  wrk.thread.addr = wrk.lookup(wrk.host, args[5 + index])[1]
end

local function scatter(n)
  return ((n + 1) * 0x9e3779b1) % 2 ^ 32
end

function request()
  local n = first + sent * instances + index
  sent = sent + 1
  local student, lap = scatter(n % students), math.floor(n / students)
  local course = scatter((math.floor(student / 256) + lap * 199) % courses)
  local path = string.format("/courses/c%x/subscriptions", course)
  return wrk.format("POST", path, nil, string.format('{"studentId":"s%x"}', student))
end

function done(summary, latency)
  local sentByThread = {}
  for i, thread in ipairs(threads) do
    sentByThread[i] = thread:get("sent")
  end
  local errors = summary.errors
  print(string.format(
    '{"answered":%d,"refused":%d,"broken":%d,"seconds":%f,"p50Ms":%f,"p99Ms":%f,"sent":[%s]}',
    summary.requests,
    errors.status,
    errors.connect + errors.read + errors.write + errors.timeout,
    summary.duration / 1e6,
    latency:percentile(50) / 1000,
    latency:percentile(99) / 1000,
    table.concat(sentByThread, ",")
  ))
end
