import { configure } from 'nson';
import { jit } from './mode.js';

configure({ jit });
