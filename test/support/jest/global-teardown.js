export default async function tearDown() {
  if (!globalThis.temporaryServer) return;
  await globalThis.temporaryServer.stop();
  // Watch mode sets up again in this process.
  globalThis.temporaryServer = undefined;
  delete process.env.TEST_DATABASE_URL;
}
