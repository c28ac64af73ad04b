package org.mcptt.floor.participant;

import org.mcptt.floor.packet.FloorPacket;

/**
 * A client's floor control once it has started, on or off the network. One thread drives it: it hands in each input with the
 * time, and calls {@link #advance} at {@link #nextDeadlineNs}.
 */
public interface FloorMachine {
    /** The PTT button is pressed: asks for the floor, or takes a queued grant. */
    void press(int priority, long nowNs);

    /** The PTT button is released. */
    void release(long nowNs);

    /** Whether its messages carry bit D. */
    void emergency(boolean emergency);

    void receive(FloorPacket packet, long nowNs);

    /** An RTP packet with a payload came. Returns whether to play it. */
    boolean media(long nowNs);

    /** An RTP packet with a payload was sent. */
    default void spoke(long nowNs) {}

    /** When {@link #advance} next has work, or {@link org.mcptt.floor.timer.Deadlines#NEVER}. */
    long nextDeadlineNs();

    /** Runs every timer that is due, in order. */
    void advance(long nowNs);

    /** The call is released: no message or timer follows. */
    void stop();

    ParticipantState state();

    /** The SSRC to talk with. */
    long audioSsrc();
}
