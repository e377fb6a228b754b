import {
  Consumers,
  type EventSourcingOptions,
  ScheduledCommands,
} from '../../src/event-sourcing/index.js';
import { startService } from '../support/service.js';

export type Registrar = Awaited<ReturnType<typeof startRegistrar>>;

/** The service with a clock that stands still, and sagas that run only in `settle`. */
export async function startRegistrar(
  env: Record<string, string> = {},
  options: EventSourcingOptions = {},
) {
  let time = Date.parse('2030-01-01T00:00:00Z');
  const clock = { now: () => new Date(time) };
  const service = await startService(env, { clock, runConsumers: false, ...options });
  const { app, http } = service;
  const outcome = async (request: PromiseLike<any>) => {
    const { status, body } = await request;
    return `${status} ${body.code ?? ''}`.trim();
  };
  const post = (path: string, body?: object) => outcome(http.post(path).send(body));
  const get = async (path: string) => (await http.get(path).expect(200)).body;
  const runSagas = () => app.get(Consumers).catchUp();
  const runCommands = () => app.get(ScheduledCommands).runDue();

  return {
    ...service,
    post,
    get,
    runSagas,
    runCommands,
    settle: async () => {
      while ((await runSagas()) || (await runCommands()));
    },
    pass: (seconds: number) => void (time += seconds * 1000),
    timeIn: (seconds: number) => new Date(time + seconds * 1000).toISOString(),
    student: (studentId: string, fields = {}) =>
      http
        .post('/students')
        .send({ studentId, name: studentId, ...fields })
        .expect(201),
    course: (courseId: string, capacity: number, fields = {}) =>
      http
        .post('/courses')
        .send({ courseId, name: courseId, capacity, ...fields })
        .expect(201),
    subscribe: (studentId: string, id: string) =>
      post(`/courses/${id}/subscriptions`, { studentId }),
    drop: (studentId: string, id: string) =>
      outcome(http.delete(`/courses/${id}/subscriptions/${studentId}`)),
    join: (studentId: string, id: string) => post(`/courses/${id}/waitlist`, { studentId }),
    leave: (studentId: string, id: string) =>
      outcome(http.delete(`/courses/${id}/waitlist/${studentId}`)),
    resize: (id: string, capacity: number) => post(`/courses/${id}/capacity`, { capacity }),
    line: async (id: string): Promise<string[]> =>
      (await get(`/courses/${id}/waitlist?limit=1000`)).items.map(
        (place: any) => `${place.studentId} ${place.status}`,
      ),
  };
}
