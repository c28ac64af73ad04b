package org.mcptt.floor.relay;

import org.mcptt.floor.server.FloorPolicy;

/**
 * How calls are relayed.
 *
 * @param learnAudio send RTP and RTCP to where a party's first valid packet came from, not to its SDP's address
 * @param learnFloor the same for floor messages
 */
public record RelayOptions(boolean learnAudio, boolean learnFloor, FloorPolicy floor) {
    public static final RelayOptions DEFAULT = new RelayOptions(false, false, FloorPolicy.DEFAULT);
}
