import { type DebugTexts, testDebugText } from '../interop/debug-text.js';
import { loadFixture } from '../interop/fixtures.js';

testDebugText(loadFixture<DebugTexts>('debug-text'));
