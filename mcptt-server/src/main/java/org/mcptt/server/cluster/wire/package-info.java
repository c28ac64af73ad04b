/** Encodes the records that cluster members exchange, with ProtoStream and the schema {@code cluster.proto}. */
@NullMarked
package org.mcptt.server.cluster.wire;

import org.jspecify.annotations.NullMarked;
