/** Turns calls into call detail records (CDRs), for the log, the store, CSV files and the admin API. */
@NullMarked
package org.mcptt.server.cdr;

import org.jspecify.annotations.NullMarked;
