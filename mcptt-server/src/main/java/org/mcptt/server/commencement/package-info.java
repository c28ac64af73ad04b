/** Whether the callee's handset rings or answers by itself (TS 24.379 11.1.1.3.2). */
@NullMarked
package org.mcptt.server.commencement;

import org.jspecify.annotations.NullMarked;
