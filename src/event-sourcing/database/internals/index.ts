// For the service's platform, so that its two uses of private parts are kept and checked here too.
// The packages export none of this.
export { routeTakes } from './nest-metadata.js';
export { dropConnectionsOnSilence } from './silence.js';
