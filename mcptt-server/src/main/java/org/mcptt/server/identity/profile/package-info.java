/** Holds the users, their rights and the functional aliases, as the operator provisions them (TS 24.484). */
@NullMarked
package org.mcptt.server.identity.profile;

import org.jspecify.annotations.NullMarked;
