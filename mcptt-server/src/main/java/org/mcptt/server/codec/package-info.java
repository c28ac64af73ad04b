/** How records are written for other members: ProtoStream, by the schema {@code cluster.proto}. */
@NullMarked
package org.mcptt.server.codec;

import org.jspecify.annotations.NullMarked;
