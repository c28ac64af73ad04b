/** The relay of the MESSAGE requests by which clients ask each other for a service. */
@NullMarked
package org.mcptt.server.message;

import org.jspecify.annotations.NullMarked;
