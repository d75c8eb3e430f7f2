import type { Reporter, TestModule } from 'vitest/node';

/** Ends the output with `N passed, N failed`. A file that does not load, or an error outside a test, counts as failed. */
export class CountReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[], unhandledErrors: readonly unknown[]): void {
    const count = (state: 'passed' | 'failed' | 'skipped'): number =>
      modules.flatMap((module) => [...module.children.allTests(state)]).length;
    const failed =
      count('failed') + modules.filter((module) => module.errors().length > 0).length + unhandledErrors.length;
    console.log(
      `${count('passed')} passed, ${failed} failed${count('skipped') > 0 ? `, ${count('skipped')} skipped` : ''}`,
    );
  }
}
