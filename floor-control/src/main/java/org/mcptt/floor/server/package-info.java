/**
 * The floor control server of a private call (TS 24.380 6.3). It has no thread, socket or clock of its own.
 *
 * <p>{@code FloorControlServer} passes each event to the sender's {@code ParticipantInterface} (6.3.5), which passes it
 * on to {@code GeneralFloorControl} (6.3.4). A floor request is granted in {@code GeneralFloorControl.grantFloor}.
 */
@NullMarked
package org.mcptt.floor.server;

import org.jspecify.annotations.NullMarked;
