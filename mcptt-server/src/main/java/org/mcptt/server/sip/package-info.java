/** Takes each request outside a dialog to the decisions that it needs, and answers it. */
@NullMarked
package org.mcptt.server.sip;

import org.jspecify.annotations.NullMarked;
