export { chainClasses, classify } from './classes.js';
export {
  comparisons,
  decimalDenominator,
  extremes,
  fillPlaces,
  flatIndices,
  floorDivision,
  fractions,
  gatherInts,
  gatherReals,
  largestSize,
  linearCombination,
  listItems,
  listScaled,
  multiples,
  pairsAt,
  pickItems,
  products,
  roundedMultiples,
  scatter,
  selectTurns,
  sortLists,
  weightedSizes,
} from './columns.js';
export { listPairs, sumIntervals, sumTerms, totalWeights } from './instances.js';
export { readNumbers } from './numbers.js';
export { addToTriangle, countEntries, indexMembers, indexSide, placeEntries } from './pair-index.js';
export { mergedMass, mergeRows } from './pair-merge.js';
export { profileRows } from './pair-profile.js';
export { fillDigits, printTerms } from './print.js';
export { mergeRanked, rankTerms } from './sort.js';
