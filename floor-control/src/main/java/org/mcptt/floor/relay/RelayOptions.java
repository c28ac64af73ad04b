package org.mcptt.floor.relay;

import org.mcptt.floor.server.FloorPolicy;

/**
 * The settings of a relay.
 *
 * @param learnAudio whether to send RTP and RTCP to the source of a party's first valid packet instead of its SDP
 *     address, and to follow a NAT that later changes that source's port
 * @param learnFloor whether to do the same for floor control messages
 */
public record RelayOptions(boolean learnAudio, boolean learnFloor, FloorPolicy floor) {
    public static final RelayOptions DEFAULT = new RelayOptions(false, false, FloorPolicy.DEFAULT);
}
