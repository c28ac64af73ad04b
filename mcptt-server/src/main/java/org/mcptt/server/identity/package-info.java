/** Knows the users, their registered devices, and which senders are trusted. The classes are in the subpackages. */
@NullMarked
package org.mcptt.server.identity;

import org.jspecify.annotations.NullMarked;
