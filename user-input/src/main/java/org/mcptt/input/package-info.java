/**
 * Reads hand-written YAML, CSV and XML files for the server and the client, and reports errors with their file and
 * line.
 */
@NullMarked
package org.mcptt.input;

import org.jspecify.annotations.NullMarked;
