/** The RTCP APP packets of TS 24.380 clause 8, as records and as bytes. */
@NullMarked
package org.mcptt.floor.packet;

import org.jspecify.annotations.NullMarked;
