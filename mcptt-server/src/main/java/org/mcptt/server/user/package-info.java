/** Users and their rights, as the operator provisions them (TS 24.484). */
@NullMarked
package org.mcptt.server.user;

import org.jspecify.annotations.NullMarked;
