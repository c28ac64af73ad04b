/** Clean-up that also happens when the process is told to stop. */
@NullMarked
package org.mcptt.client.process;

import org.jspecify.annotations.NullMarked;
