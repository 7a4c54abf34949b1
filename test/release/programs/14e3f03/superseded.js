// These results take the place of those that the release before gave.
export { missingRequirement, secondParameter } from '../b0a6424/superseded.js';
