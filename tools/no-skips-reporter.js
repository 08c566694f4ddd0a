// For CI, which installs every program that the tests need: a skipped test there is one that checks nothing.

/** No package can give a machine these. */
const EXCUSED = /it needs network namespaces\)/;

module.exports = class NoSkipsReporter {
  onRunComplete(_, { testResults }) {
    const skipped = testResults
      .flatMap((file) => file.testResults)
      .filter(({ status, fullName }) => !['passed', 'failed'].includes(status) && !EXCUSED.test(fullName));
    if (skipped.length === 0) return;
    this.error = new Error(`These tests were skipped:\n${skipped.map((test) => test.fullName).join('\n')}`);
    console.error(this.error.message);
  }

  getLastError() {
    return this.error;
  }
};
