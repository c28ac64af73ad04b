/** Holds the small types that most packages use: refusals and their warnings, log lines, and key-value tables. */
@NullMarked
package org.mcptt.server.support;

import org.jspecify.annotations.NullMarked;
