package org.mcptt.floor.participant;

import org.mcptt.floor.packet.FloorPacket;

/**
 * A client's floor participant state machine, on-network or off-network. It is not thread-safe: one thread passes in
 * each event with the current time, and calls {@link #advance} when {@link #nextDeadlineNs} is reached.
 */
public interface FloorMachine {
    /** Handles a press of the PTT button: requests the floor, or accepts the grant of a queued request. */
    void press(int priority, long nowNs);

    /** Handles the release of the PTT button. */
    void release(long nowNs);

    /** Sets whether outgoing messages carry the emergency bit (D) of the Floor Indicator. */
    void emergency(boolean emergency);

    void receive(FloorPacket packet, long nowNs);

    /** Handles a received RTP packet that has a payload. Returns whether to play it. */
    boolean media(long nowNs);

    /** Notes that the client has sent an RTP packet with a payload. */
    default void spoke(long nowNs) {}

    /** Returns when the next timer expires, or {@link org.mcptt.floor.timer.Deadlines#NEVER}. */
    long nextDeadlineNs();

    /** Runs every timer that is due, in order. */
    void advance(long nowNs);

    /** Stops floor control when the call is released. No message is sent and no timer runs afterwards. */
    void stop();

    ParticipantState state();

    /** Returns the SSRC to use for outgoing RTP. */
    long audioSsrc();
}
