/** Protocol timers on a clock that is handed in. */
@NullMarked
package org.mcptt.floor.timer;

import org.jspecify.annotations.NullMarked;
