// The public API. Each name stands in test/promises/library.txt. docs/api.md has these headings.

// Errors
export { InputError } from './core/errors.js';

// Flags
export { describeFlag, type Flag } from './core/flags.js';

// Series
export { between, firstDate, pick, sumSeries, valueOn, type CaseSeries, type Series } from './core/series.js';
export type { Cases } from './core/series.js';
export { addDays, daysBetween } from './core/calendar.js';

// Models
export { simulateModel } from './analyses/simulate-model.js';
export type { Simulation } from './models/compartments/simulation.js';
export { outcomeRows } from './models/compartments/outcome-rows.js';
export type { SimulateOptions } from './analyses/model-options.js';
export { readModel } from './analyses/model-file.js';
export { parseModel } from './models/compartments/text.js';
export type { Model, Values as ParameterValues } from './models/compartments/definition.js';
export { simulateSeir, type Compartments, type Disease, type Scheme, type SeirOptions } from './models/seir.js';
export { finalSize, growthRate } from './models/seir-theory.js';
export {
  adjacencyMatrix,
  degrees,
  laplacianMatrix,
  mobilityGraph,
  type Edge,
  type MobilityGraph,
} from './models/graph.js';
export { arrivals, type Arrival } from './models/arrivals.js';
export { simulateTravel, type TravelOptions, type TravelRegion, type TravelRun } from './models/travel.js';
export { simulateNetwork, type Introduction, type NetworkOptions, type NetworkRun } from './models/network.js';
export type { Closure } from './models/closures.js';
export { tanhCurve } from './models/reproduction-curves.js';
export { simulateDynamicSeir } from './models/dynamic-seir.js';
export { simulateAgents } from './analyses/simulate-agents.js';
export type { AgentRun } from './models/agents/census.js';
export { agentScenario, type Scenario, type ScenarioOptions } from './models/agents/scenario.js';
export { readScenario } from './analyses/scenario-file.js';
export { stepLength, waitHours } from './models/agents/laws.js';

// Estimates
export { fitModel, readObservations } from './analyses/fit-model.js';
export type { ModelFit } from './inference/compartments/model-fit.js';
export type { ModelFitOptions } from './analyses/model-options.js';
export type { ObservedRow } from './core/observations.js';
export { compareModels, modelAnswer, parameterRows } from './inference/compartments/fit-words.js';
export { projectFit } from './analyses/project-fit.js';
export { loadModelFit, saveModelFit } from './analyses/saved-model-fit.js';
export { fitSeir, type Estimate, type SeirFit, type SeirFitOptions } from './inference/fit-seir.js';
export { analyseCases, type Analysis } from './analyses/analyse-cases.js';
export type { RegionAnalysis } from './analyses/region-analysis.js';
export { fitReproduction } from './analyses/fit-reproduction.js';
export { type FitOptions } from './analyses/fit-options.js';
export { flagSummary, posteriorRows, type Posterior } from './inference/rt/posterior.js';
export { posteriorBands, reproductionSeries, type Band, type Bands } from './inference/rt/credible-bands.js';
export { withMonteCarloError } from './inference/rt/monte-carlo-error.js';
export { EXIT_STRATEGIES, type Schedule } from './inference/rt/rt-scenarios.js';
export { forecast, type Forecast } from './inference/rt/forecast.js';
export { forecastWeeks, type WeeklyForecasts } from './analyses/forecast-weeks.js';
export { hubTable, type WeeklyForecast } from './inference/forecasting/weeks.js';
export { QUANTILE_LEVELS } from './inference/forecast-scores.js';
export { trendOf, type Trend } from './inference/rt/trend.js';
export { answerOf, type Answer } from './inference/answer/answer.js';
export { answerRows } from './inference/answer/rows.js';
export { nowcast, type Nowcast } from './inference/rt/nowcast.js';
export { estimateDelay } from './inference/completeness.js';
export { DISEASES } from './inference/diseases.js';
export { loadFit, saveFit } from './analyses/saved-fit.js';
export { estimateRt, type RtWindow } from './inference/cori.js';
export { backtest } from './analyses/backtest.js';
export { summariseScores, type ForecastScore } from './inference/backtest.js';
export { weightedIntervalScore } from './inference/forecast-scores.js';
export { counterfactuals, rankCorridors } from './inference/counterfactuals.js';
export type { Counterfactual } from './inference/coupled-inputs.js';
export {
  compareWithSeries,
  fitTransition,
  responseDelay,
  type Comparison,
  type Delay,
  type Transition,
} from './inference/lag.js';
export { laggedCorrelation } from './inference/lag-search.js';
export { sampleNuts, type NutsOptions, type NutsRun } from './numerics/sampling/nuts.js';
export type { Target } from './numerics/sampling/target.js';
export { summariseDraws, type Summary } from './numerics/sampling/diagnostics.js';
export { randomStream, type Random } from './numerics/random.js';
export { rankCorrelation } from './numerics/rank-correlation.js';

// Data
export { knownOn } from './core/known-on.js';
export { readCases, readNetwork, readSeries } from './analyses/user-files.js';
export type { CaseFile } from './reader/cases.js';
export type { NetworkReadOptions, ReadOptions } from './reader/options.js';
export { exampleFile } from './datasets/load.js';
export { EU_COUNTRIES } from './geography/regions.js';
export {
  loadEcdcCases,
  loadFlightChanges,
  loadJhuCases,
  loadMeasures,
  loadPassengerFlows,
  loadPassengerTotals,
} from './datasets/europe.js';
export { joinTables, seriesTable, toTable, type DataFrame } from './datasets/tables.js';
export { published } from './datasets/published.js';
export { publishedAgentCurves } from './datasets/published-curves.js';

// Charts and output
export { chart, panelChart, type Panel } from './charts/panels.js';
export type { Figure } from './charts/theme.js';
export type { Curve } from './charts/traces.js';
export { mapChart, type MapPanel } from './charts/maps.js';
export { bandCurve, fitPanel, pairChart, traceChart } from './charts/posteriors.js';
export { modelDiagram } from './charts/flow-diagram.js';
export { simulationChart } from './charts/simulations.js';
export { modelFitChart, priorChart } from './charts/model-fits.js';
export { fanChart } from './charts/fans.js';
export { forecastChart } from './charts/forecasts.js';
export { analysisChart } from './analyses/fit-results.js';
export { backtestChart } from './charts/backtests.js';
export { cellChart, frameChart } from './charts/agent-maps.js';
export { recordSeed, showFigure, showFilm, showTable } from './notebook/display.js';
export { score } from './notebook/score.js';
export { check, finishLesson } from './notebook/lessons/check.js';
export { sweepSize } from './host/settings.js';
