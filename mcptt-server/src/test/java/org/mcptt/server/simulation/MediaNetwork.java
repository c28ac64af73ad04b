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

/** The simulated media network. It provides the server's UDP sockets and carries datagrams to and from the handsets. */
final class MediaNetwork implements UdpSocket.Binder {
    static final InetAddress SERVER = Addresses.parse("127.0.0.1");

    private final SimulationContext context;
    private final InvariantChecker checker;
    private final Map<Integer, Socket> sockets = new TreeMap<>();
    private final List<HandsetMedia> handsetMedia = new ArrayList<>();

    MediaNetwork(SimulationContext context, InvariantChecker checker) {
        this.context = context;
        this.checker = checker;
    }

    /** Allocates media ports to a handset. They are never reused, so a port identifies its dialog. */
    int open(HandsetMedia media) {
        int port = HandsetMedia.FIRST_PORT + HandsetMedia.PORTS * handsetMedia.size();
        handsetMedia.add(media);
        checker.onPortsOpened(media.handset.name, media.callId, port);
        return port;
    }

    long now() {
        return context.now();
    }

    List<Integer> serverPorts() {
        return List.copyOf(sockets.keySet());
    }

    void send(Handset from, int sourcePort, int port, byte[] packet) {
        from.link.transmit(true, () -> {
            Socket socket = sockets.get(port);
            if (socket != null) {
                socket.enqueue(
                        () -> {
                            checker.observe(false, sourcePort, packet);
                            return Packets.isSpeech(packet) ? Packets.stamped(packet, context.step() - 1) : packet;
                        },
                        new InetSocketAddress(from.address, sourcePort));
            }
        });
    }

    @Override
    public UdpSocket bind(EventLoop loop, InetSocketAddress address, int trafficClass, UdpSocket.Receiver receiver) {
        Socket socket = new Socket((SimulatedThread) loop, address, receiver);
        sockets.put(address.getPort(), socket);
        return socket;
    }

    private final class Socket implements UdpSocket {
        private final InetSocketAddress address;
        private final Receiver receiver;
        private SimulatedThread thread;

        Socket(SimulatedThread thread, InetSocketAddress address, Receiver receiver) {
            this.thread = thread;
            this.address = address;
            this.receiver = receiver;
        }

        void enqueue(Supplier<byte[]> reading, InetSocketAddress source) {
            thread.execute(() -> {
                if (thread.inEventLoop()) {
                    receiver.receive(Unpooled.wrappedBuffer(reading.get()), source);
                } else {
                    enqueue(reading, source);
                }
            });
        }

        @Override
        public boolean send(ByteBuf content, InetSocketAddress to) {
            byte[] packet = ByteBufUtil.getBytes(content);
            content.release();
            if (to.getAddress().equals(SERVER)) {
                sockets.get(to.getPort()).enqueue(() -> packet, address);
                return true;
            }
            checker.observe(true, to.getPort(), packet);
            // Simulated handsets ignore speech and floor messages, so only session control (MCPC) is delivered.
            if (Packets.isSessionControl(packet)) {
                HandsetMedia media = handsetMedia.get((to.getPort() - HandsetMedia.FIRST_PORT) / HandsetMedia.PORTS);
                media.handset.link.transmit(false, () -> media.sessionControl.accept(Packets.sessionControl(packet)));
            }
            return true;
        }

        @Override
        public CompletableFuture<Void> moveTo(EventLoop loop) {
            CompletableFuture<Void> moved = new CompletableFuture<>();
            thread.execute(() -> loop.execute(() -> {
                thread = (SimulatedThread) loop;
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
            return thread;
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
