// `hopflow/dsp`: the signal processing behind the library's blocks, by subject.
//
// - `planX(workspace, …)` sets up tables once, and returns the step that `prepareBatch` hands to the engine.
// - A class is made in `prepare`, and its methods then allocate nothing.
// - `findXFault` says what is wrong with some settings, if anything, as a block's `check` does.
// - `xParams` declares a set of parameters. A single one, such as `modulation`, has the name that flowgraphs use.

// Mathematics
export { Correlation } from "./math/correlation.js";
export { isComplexFormula } from "./math/formula.js";
export { planFormula } from "./math/formula-plan.js";
export { findLevelsFault, levelList, thresholdsOf } from "./math/levels.js";
export { erfc, fromDb, gammaQuantile, toDb } from "./math/special.js";

// Random values and positions
export { drawHold, findStrayParam } from "./random/params.js";
export { MAX_POISSON_MEAN, Poisson } from "./random/poisson.js";
export { NOWHERE, poissonSlots } from "./channel/geometry.js";

// Transforms and filters
export { planFft } from "./filter/fft.js";
export { planTranspose } from "./runtime/transpose.js";
export { planFir } from "./filter/fir.js";
export { DriftingDelay, delayFilter } from "./filter/fractional-delay.js";

// Channels
export { blockFadingParams, delayProfileParams, noiseVariance, oscillatorParams } from "./channel/params.js";
export {
  type DelayProfile,
  countPaths,
  findProfileFault,
  findScatterFault,
  pathVariances,
  profileLength,
} from "./channel/delay-profile.js";
export { Energies, countSlots, slotOf } from "./channel/bias/energies.js";
export { biasGaussians, gaussiansAtPlace } from "./channel/bias/gaussian.js";
export { logRatiosOf } from "./channel/bias/view.js";
export { framesHeld, isRedrawn } from "./channel/hold.js";
export { planJakes, planLineOfSight, toneAngles } from "./channel/jakes.js";
export { planOscillator } from "./channel/oscillator.js";
export { describeTaps, drawnTaps, tapShape } from "./channel/fading.js";
export { type ArraySettings, SpatialCorrelation } from "./channel/spatial-correlation.js";
export {
  arrayParams,
  countPairs,
  lineOfSightParams,
  matrixAxes,
  matrixShape,
  readMatrix,
  readReflectedPath,
  steeringPhases,
} from "./channel/array.js";
export { pathSpreader, planPaths, tapLag } from "./channel/paths.js";
export { planRayleigh } from "./channel/rayleigh.js";
export { STANDARD_PROFILES, profileKFactor, profilePowers } from "./channel/standard-profiles.js";

// Modulation
export { GREATEST_LLR, llrMethod, modulation, namedModulation } from "./modem/params.js";
export { berAgainstSnr, bitErrorRate } from "./modem/ber-theory.js";
export { Constellation, constellationPoints } from "./modem/constellation.js";
export { type Modulation, axisLevels, bitsPerSymbol, isQam, smallestLevel } from "./modem/modulation.js";
export { UniformQuantiser, cellLabels, quantiserParams } from "./modem/quantiser.js";
export { softSymbols } from "./modem/soft-symbols.js";

// Channel coding
export { convolutionalParams } from "./fec/convolutional/params.js";
export { ConvolutionalCode } from "./fec/convolutional/code.js";
export { planBcjr, planConvolutionalEncoder, planViterbi } from "./fec/convolutional/plan.js";
export { crcParams } from "./fec/crc-params.js";
export { Crc } from "./fec/crc.js";
export { ldpcParams } from "./fec/ldpc/params.js";
export { type LdpcCode, ldpcCode, ldpcSizes, tallMatrixNote } from "./fec/ldpc/code.js";
export { planLdpcDecoder, planLdpcEncoder } from "./fec/ldpc/plan.js";
export {
  arithmetic,
  factor,
  findLdpcDecoderFault,
  iterations,
  ldpcDecoderParams,
} from "./fec/decoder-params.js";
export { describeConvolutional, describeNrLdpc, describePolar, describeTurbo } from "./fec/descriptions.js";
export { withLengths } from "./fec/lengths.js";
export { nrLdpcParams } from "./fec/nr-ldpc/params.js";
export { nrLayout } from "./fec/nr-ldpc/layout.js";
export { planNrLdpcDecoder, planNrLdpcEncoder } from "./fec/nr-ldpc/plan.js";
export { polarCode, polarParams } from "./fec/polar/code.js";
export { planPolarDecoder, planPolarEncoder } from "./fec/polar/plan.js";
export { turboCode, turboParams } from "./fec/turbo/code.js";
export { planTurboDecoder, planTurboEncoder } from "./fec/turbo/plan.js";
export { qppPermutation } from "./fec/turbo/qpp.js";
export { blockPermutation, seededPermutation, stridePermutation } from "./fec/permutation.js";

// OFDM
export { dcNull } from "./ofdm/params.js";
export { combPositions, planSubcarrierMapping } from "./ofdm/comb.js";
export { findBandFault, usedBins, usedFrequencies } from "./ofdm/guard-band.js";
export {
  findPrefixFault,
  planRuns,
  prefixLengths,
  slotLayout,
  slotSizes,
  symbolLength,
} from "./ofdm/prefix.js";
export { SchmidlCox, highestPlateau } from "./ofdm/schmidl-cox.js";
export { planExactSinr, sinr } from "./ofdm/sinr.js";

// Channel estimation
export { findPriorFault, trainingParams } from "./estimation/params.js";
export {
  CombInterpolator,
  combBandParams,
  combInputs,
  findCombFault,
} from "./estimation/comb-interpolator.js";
export { sharedPilotEstimators } from "./estimation/pilot-estimator.js";
export { planTapEstimator } from "./estimation/tap-estimator.js";
export { chuPhases, flatErrorVariance, markPilots } from "./estimation/training.js";

// Combining and detection
export { BranchModel } from "./detection/branches.js";
export { Combiner } from "./detection/combiner.js";
export { RECEIVER_METHODS } from "./detection/linear-receiver.js";
export { planInformation, planLinearReceiver } from "./detection/plan.js";
export { SenderModel } from "./detection/sender-model.js";
export { SymbolTree } from "./detection/symbol-tree.js";
export { KBestSearch, SphereSearch } from "./detection/tree-search.js";
export { RealModel, leastSquares, whitener } from "./detection/real-model.js";

// Precoding
export { PRECODERS, planPrecoder } from "./precoding/precoder.js";

// Space-frequency and space-time block codes
export { SfbcReceiver } from "./sfbc/receiver.js";
export { codeAxis, sfbcParams } from "./sfbc/params.js";
export { SfbcDecoderNoise } from "./sfbc/decoder-noise.js";
export { type SfbcCode, sfbcCode, sfbcSizes } from "./sfbc/orthogonal-design.js";
export { planSfbcDecoder, planSfbcEncoder } from "./sfbc/plan.js";

// Pilot placement on a relay link
export {
  cascade,
  criterion as placementCriterion,
  findPlacementFault,
  fixedPilots,
  linkEstimates,
  pairing,
  pilots,
  relayTrainingParams,
} from "./placement/params.js";
export { DecoupledSearch } from "./placement/decoupled.js";
export { ExhaustiveSearch, findSearchSizeFault } from "./placement/exhaustive.js";
export { FEEDBACK_GAIN_FORMS, feedbackGain } from "./placement/gain-theory.js";
export { IterativeSearch } from "./placement/iterative.js";
export { SubcarrierRanking } from "./placement/ranking.js";
export { cascadeSnr, equallySpacedPilot } from "./placement/relay.js";
