/** Commands, typed or scripted. */
@NullMarked
package org.mcptt.client.script;

import org.jspecify.annotations.NullMarked;
