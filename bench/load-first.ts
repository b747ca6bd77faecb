// Where a version's arrays land in memory changes its speed by several percent, and that depends on what the process
// did before. So both are loaded at its start, as in a program.
import 'jinflate';
import { released } from './released.js';

released();
