/** Reads the files that people write, for the server and the client alike, and says where they are wrong. */
@NullMarked
package org.mcptt.input;

import org.jspecify.annotations.NullMarked;
