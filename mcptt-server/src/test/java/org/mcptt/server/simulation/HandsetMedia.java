package org.mcptt.server.simulation;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.mcptt.floor.packet.SessionMessage;

/** A handset's media in one dialog. It misbehaves on purpose, and talks even without the floor or a call. */
final class HandsetMedia {
    static final int FIRST_PORT = 4000;
    static final int PORTS = 4;

    private static final int FLOOR_OFFSET = 2;

    final Handset handset;
    final String callId;
    final HandsetFormats formats;
    Consumer<SessionMessage> sessionControl = message -> {};
    boolean floorControl = true;
    boolean ice;

    private final MediaNetwork network;
    private final SeededRandom random;
    private final String floorParameters;
    private int port;
    private int version;
    private int serverAudio;
    private int serverFloor;

    HandsetMedia(Handset handset, String callId) {
        this.handset = handset;
        this.callId = callId;
        this.network = handset.mediaNetwork;
        this.random = handset.random;
        this.formats = new HandsetFormats(random);
        this.floorParameters = "mc_priority=9" + (random.chance(50) ? ";mc_queueing" : "")
                + (random.chance(60) ? ";mc_implicit_request" : "");
        openNewPorts();
    }

    static int audioPortOf(int port) {
        return port - port % PORTS;
    }

    void openNewPorts() {
        port = network.open(this);
    }

    /** Reads the server's ports from a message, if it has SDP. */
    void readSdp(SipText message) {
        if (message.port("audio") != 0) {
            serverAudio = message.port("audio");
            serverFloor = message.port("application");
            floorControl &= serverFloor != 0;
        }
    }

    /** Takes the offer in a message, and returns the answer. */
    String answer(SipText offer) {
        readSdp(offer);
        return sdp("sendrecv", formats.answer(SpeechFormat.in(offer)));
    }

    void answered(Map<Integer, SpeechFormat> offered, SipText answer) {
        readSdp(answer);
        formats.agreed(offered, SpeechFormat.in(answer));
    }

    String sdp(String direction, Map<Integer, SpeechFormat> speech) {
        String host = handset.address.getHostAddress();
        return "v=0\r\no=- 1 " + ++version + " IN IP4 " + host + "\r\ns=-\r\nc=IN IP4 " + host + "\r\nt=0 0\r\nm=audio "
                + port
                + " RTP/AVP" + SpeechFormat.describe(speech) + "a=" + direction + "\r\n"
                + (ice
                        ? "a=ice-ufrag:abcd\r\na=ice-pwd:0123456789012345678901\r\na=candidate:1 1 UDP 1 " + host + " "
                                + port + " typ host\r\n"
                        : "")
                + (floorControl
                        ? "m=application " + (port + FLOOR_OFFSET) + " udp MCPTT\r\na=fmtp:MCPTT " + floorParameters
                                + "\r\n"
                        : "");
    }

    /** Sends one talk burst, usually between a Floor Request and a Floor Release. */
    void talk() {
        if (random.chance(75)) {
            control(Packets.floorRequest(random.pick(List.of(0, 5, 9))));
        }
        int time = 0;
        for (int left = 2 + random.below(3); left > 0; left--) {
            time += random.delayUpTo(1500);
            handset.after(time, () -> speakTo(serverAudio));
        }
        if (random.chance(75)) {
            handset.after(time, () -> control(Packets.floorRelease()));
        }
    }

    /** Sends speech to every even port of the server, like a handset that guesses ports or keeps old ones. */
    void sendToAllPorts() {
        network.serverPorts().stream().filter(any -> any % 2 == 0).forEach(this::speakTo);
    }

    void control(byte[] packet) {
        network.send(handset, port + FLOOR_OFFSET, serverFloor, packet);
    }

    private void speakTo(int serverPort) {
        Map.Entry<Integer, SpeechFormat> format = formats.next();
        network.send(
                handset,
                port,
                serverPort,
                Packets.speech(handset.name, format.getKey(), format.getValue(), port, network.now()));
    }
}
