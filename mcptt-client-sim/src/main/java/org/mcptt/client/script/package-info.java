/** Parses and runs the client's commands, whether typed or scripted. */
@NullMarked
package org.mcptt.client.script;

import org.jspecify.annotations.NullMarked;
