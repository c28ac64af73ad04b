/** Implements the command line: its flags, the configuration file and the output formats. */
@NullMarked
package org.mcptt.client.cli;

import org.jspecify.annotations.NullMarked;
