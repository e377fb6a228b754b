const NEEDS = /\(skipped: [^)]+\)/;

/** Names the suites that this machine could not run. With FAIL_ON_SKIP set, any skip fails. */
export default class SkipReporter {
  #error;

  onRunComplete(_contexts, { testResults }) {
    const skipped = testResults
      .flatMap((file) => file.testResults)
      .filter(({ status }) => status !== 'passed' && status !== 'failed');
    const suites = skipped.flatMap((test) => test.ancestorTitles.filter((t) => NEEDS.test(t)));
    for (const suite of new Set(suites)) process.stderr.write(`${suite}\n`);

    if (process.env.FAIL_ON_SKIP && skipped.length > 0) {
      const names = skipped.map(({ fullName }) => `  ${fullName}\n`).join('');
      this.#error = new Error(`FAIL_ON_SKIP is set, and these tests did not run:\n${names}`);
      process.stderr.write(this.#error.message);
    }
  }

  getLastError() {
    return this.#error;
  }
}
