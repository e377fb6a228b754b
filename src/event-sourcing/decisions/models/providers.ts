import { ModelLoader } from './model-loader.js';
import { Models } from './models.js';
import { Snapshots } from './snapshots/snapshots.js';

export const MODEL_PROVIDERS = [Snapshots, ModelLoader, Models];
