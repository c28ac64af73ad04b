/** Protocol timers that have no clock of their own: the caller passes in the time. */
@NullMarked
package org.mcptt.floor.timer;

import org.jspecify.annotations.NullMarked;
