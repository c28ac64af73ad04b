/**
 * Holds the users, their registered devices, and the rules for trusting a sender. The classes are in the subpackages.
 */
@NullMarked
package org.mcptt.server.identity;

import org.jspecify.annotations.NullMarked;
