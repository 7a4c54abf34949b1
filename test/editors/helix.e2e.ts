import { startHelix } from './drivers/helix.js';
import { tellCommonStories } from './stories.js';

describe('Helix', () => {
  tellCommonStories(startHelix);
});
