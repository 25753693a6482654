// The jobs of the console's conformance and load sections.
import { indexedKits, testCards, testIndex } from './kit-jobs.ts';
import { loadComparison, loadReport, typedScenario, typedThresholds } from './load-jobs.ts';
import { loggedStep, loggedSteps } from './test-logs.ts';
import { latestResults, testRunSummaries } from './test-results.ts';

export const RUN_JOBS = {
  testIndex,
  testCards,
  indexedKits,
  latestResults,
  testRunSummaries,
  loggedSteps,
  loggedStep,
  typedScenario,
  typedThresholds,
  loadReport,
  loadComparison,
};
