/** How the server says no: a status, the standard's warning, and a reason for the operator. */
@NullMarked
package org.mcptt.server.refusal;

import org.jspecify.annotations.NullMarked;
