package org.mcptt.client.console;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.client.event.Event;
import org.mcptt.client.event.EventType;
import org.mcptt.client.event.Explanation;
import org.mcptt.client.offnetwork.DirectHandset;

/** Builds the console's status line, which shows the registration, the call and the floor, from the client's events. */
final class StatusLine {
    private String user = "";
    private String link = "not registered";
    private String number = "";
    private String call = "no call";
    private String floor = "";
    private boolean emergency;
    private boolean requestPending;
    private boolean hasFloor;

    synchronized void observe(Event event) {
        String peer = Explanation.nameOf(event.get("peer"));
        switch (event.type()) {
            case REGISTERED -> {
                user = Explanation.nameOf(event.get("user")) + " ";
                link = event.get("server").equals(DirectHandset.NO_SERVER) ? "off-network" : "registered";
            }
            case UNREGISTERED -> link = "not registered";
            case CALLING -> begin(event, "calling " + peer);
            case INCOMING -> begin(event, peer + " is calling");
            case CONNECTED -> {
                number = event.get("call");
                call = "in a call with " + peer + " (" + event.get("codec") + ")";
                setFloor(event.get("floor").equals("true") ? "floor: free" : "no floor control", false);
            }
            case RESUMED -> {
                number = event.get("call");
                call = "in a call with " + peer;
            }
            default -> {
                if (event.get("call").equals(number)) {
                    withinCall(event, peer);
                }
            }
        }
    }

    /** Toggles push-to-talk. Returns true for a press and false for a release. */
    synchronized boolean toggle() {
        requestPending = !requestPending && !hasFloor;
        hasFloor = false;
        return requestPending;
    }

    /** Clears the pending floor request, after a release or a refused press. */
    synchronized void cancelRequest() {
        requestPending = false;
    }

    synchronized String text() {
        String key = floor.isEmpty() ? "" : requestPending || hasFloor ? "Space: release" : "Space: press";
        return Event.printable(Stream.of(user + link, call, emergency ? "EMERGENCY" : "", floor, key)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" | ", " ", " ")));
    }

    private void withinCall(Event event, String peer) {
        switch (event.type()) {
            case HELD -> call = "on hold with " + peer;
            case IGNORED -> call = "no call";
            case FLOOR_GRANTED -> setFloor("floor: YOU", true);
            case FLOOR_TAKEN ->
                setFloor(
                        "floor: " + (event.get("talker").isEmpty() ? peer : Explanation.nameOf(event.get("talker"))),
                        false);
            case FLOOR_IDLE, FLOOR_REVOKED -> setFloor("floor: free", false);
            case FLOOR_DENIED -> requestPending = false;
            case FLOOR_QUEUED -> requestPending = true;
            case EMERGENCY, EMERGENCY_CANCELLED -> emergency = event.type() == EventType.EMERGENCY;
            case ENDED -> begin(event, "no call");
            default -> {}
        }
    }

    private void begin(Event event, String text) {
        number = event.get("call");
        call = text;
        emergency = event.get("emergency").equals("true");
        setFloor("", false);
    }

    private void setFloor(String text, boolean ours) {
        floor = text;
        hasFloor = ours;
        requestPending = false;
    }
}
