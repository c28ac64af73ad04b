/** The RTCP APP packets of TS 24.380 clause 8, and their codec. */
@NullMarked
package org.mcptt.floor.packet;

import org.jspecify.annotations.NullMarked;
