/** Reads the user files in each supported format, and translates them into the keys of the YAML format. */
@NullMarked
package org.mcptt.server.config.users;

import org.jspecify.annotations.NullMarked;
