/** The formats in which operators keep their users, each translated into the keys of the YAML one. */
@NullMarked
package org.mcptt.server.provisioning;

import org.jspecify.annotations.NullMarked;
