/** The command line: flags, the configuration file and output. */
@NullMarked
package org.mcptt.client.cli;

import org.jspecify.annotations.NullMarked;
