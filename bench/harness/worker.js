// One process of one contender. The parent calls the functions of `calls` by message.
import { cpuMs, startProfile } from './cpu.js';
import { checkRules } from './rules.js';
import { CAPACITY, COURSES, courseId, inSlices, nthSubscription, studentId } from './workload.js';

let contender;
let sent = 0;

const calls = {
  async open(name, options) {
    const { open } = await import(`../contenders/${name}.js`);
    contender = await open(options);
  },

  async seed(students) {
    await contender.install?.();
    await inSlices(COURSES, 500, (n) => contender.defineCourse(courseId(n), CAPACITY));
    await inSlices(students, 500, (n) => contender.registerStudent(studentId(n)));
    await checkRules(contender);
  },

  /** Each client sends its next command when the last one is answered. */
  async drive({ seconds, clients, processes, index, profile, ...workload }) {
    const stopProfile = profile && (await startProfile(profile));
    const cpuBefore = cpuMs();
    const latencies = [];
    let acknowledged = 0;
    let inTime = 0;
    const deadline = performance.now() + seconds * 1000;
    const client = async () => {
      for (let start; (start = performance.now()) < deadline;) {
        const [student, course] = nthSubscription(sent++ * processes + index, workload);
        const outcome = await contender.subscribe(student, course, deadline);
        const end = performance.now();
        // A command still retrying at the deadline is given up; its wait so far is a lower bound.
        latencies.push(end - start);
        if (outcome === 'abandoned') continue;
        acknowledged += 1;
        if (end <= deadline) inTime += 1;
      }
    };
    await Promise.all(Array.from({ length: clients }, client));
    const cpuUsed = cpuMs() - cpuBefore;
    if (stopProfile) await stopProfile();
    return { acknowledged, inTime, latencies, cpuMs: cpuUsed };
  },

  /** Calls one of the contender's own functions, and times it. */
  async call(name, ...args) {
    const start = performance.now();
    const value = await contender[name](...args);
    return { value, ms: performance.now() - start };
  },

  close: () => contender?.close(),
};

// A failed call is an unhandled rejection: it ends this process, and with it the benchmark.
process.on('message', async ({ name, args }) =>
  process.send({ value: await calls[name](...args) }),
);
process.on('disconnect', () => process.exit());
