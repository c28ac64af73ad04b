package org.mcptt.server.simulation;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.EventLoop;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.mcptt.floor.relay.UdpSocket;
import org.mcptt.sip.transport.Addresses;

/** The server's media sockets, and the datagrams between them and the handsets. No real socket is behind any of them. */
final class MediaNetwork implements UdpSocket.Binder {
    static final InetAddress SERVER = Addresses.parse("127.0.0.1");

    private final World world;
    private final Witness witness;
    private final Map<Integer, Socket> sockets = new TreeMap<>();
    private final List<Voice> voices = new ArrayList<>();

    MediaNetwork(World world, Witness witness) {
        this.world = world;
        this.witness = witness;
    }

    /** Gives a handset new ports, which no other has had. */
    int open(Voice voice) {
        int port = Voice.FIRST_PORT + Voice.PORTS * voices.size();
        voices.add(voice);
        witness.opened(voice.handset.name, voice.callId, port);
        return port;
    }

    List<Integer> serverPorts() {
        return List.copyOf(sockets.keySet());
    }

    void send(Handset from, int sourcePort, int port, byte[] packet) {
        from.radio.carry(true, () -> {
            Socket socket = sockets.get(port);
            if (socket != null) {
                socket.take(
                        () -> {
                            witness.passed(false, sourcePort, packet);
                            return Packets.isSpeech(packet) ? Packets.stamped(packet, world.step() - 1) : packet;
                        },
                        new InetSocketAddress(from.address, sourcePort));
            }
        });
    }

    @Override
    public UdpSocket bind(EventLoop loop, InetSocketAddress address, int trafficClass, UdpSocket.Receiver receiver) {
        Socket socket = new Socket((Lane) loop, address, receiver);
        sockets.put(address.getPort(), socket);
        return socket;
    }

    private final class Socket implements UdpSocket {
        private final InetSocketAddress address;
        private final Receiver receiver;
        private Lane lane;

        Socket(Lane lane, InetSocketAddress address, Receiver receiver) {
            this.lane = lane;
            this.address = address;
            this.receiver = receiver;
        }

        void take(Supplier<byte[]> reading, InetSocketAddress source) {
            lane.execute(() -> {
                if (lane.inEventLoop()) {
                    receiver.receive(Unpooled.wrappedBuffer(reading.get()), source);
                } else {
                    take(reading, source);
                }
            });
        }

        @Override
        public boolean send(ByteBuf content, InetSocketAddress to) {
            byte[] packet = ByteBufUtil.getBytes(content);
            content.release();
            if (to.getAddress().equals(SERVER)) {
                sockets.get(to.getPort()).take(() -> packet, address);
                return true;
            }
            witness.passed(true, to.getPort(), packet);
            // Handsets talk whatever they hear, so only session call control has to get there.
            if (Packets.isSessionControl(packet)) {
                Voice voice = voices.get((to.getPort() - Voice.FIRST_PORT) / Voice.PORTS);
                voice.handset.radio.carry(false, () -> voice.sessionControl.accept(Packets.sessionControl(packet)));
            }
            return true;
        }

        @Override
        public CompletableFuture<Void> moveTo(EventLoop loop) {
            CompletableFuture<Void> moved = new CompletableFuture<>();
            lane.execute(() -> loop.execute(() -> {
                lane = (Lane) loop;
                moved.complete(null);
            }));
            return moved;
        }

        @Override
        public InetSocketAddress address() {
            return address;
        }

        @Override
        public EventLoop loop() {
            return lane;
        }

        @Override
        public int trafficClass() {
            return 0;
        }

        @Override
        public void close() {
            sockets.remove(address.getPort());
        }
    }
}
