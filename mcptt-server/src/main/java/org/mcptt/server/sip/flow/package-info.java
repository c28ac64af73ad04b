/** Where the remote party of a dialog is: on which flow it is reached, and from which sources it is believed. */
@NullMarked
package org.mcptt.server.sip.flow;

import org.jspecify.annotations.NullMarked;
