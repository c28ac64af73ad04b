package org.mcptt.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A port-rewriting NAT between one client and a server on 127.0.0.1. The server receives every packet from a mapped
 * port of {@link #OUTSIDE}, and finds the unreachable address {@link #PRIVATE} in the client's SIP and SDP. An inbound
 * packet passes only through a mapping that the client has opened by sending.
 */
final class Nat implements AutoCloseable {
    static final String CLIENT = "127.0.0.9";
    static final String PRIVATE = "127.0.0.8";

    /**
     * The address at which the client reaches the server. All addresses have one length, so Content-Length stays valid.
     */
    static final String GATEWAY = "127.0.0.5";

    private static final String OUTSIDE = "127.0.0.6";
    private static final String SERVER = "127.0.0.1";
    private static final Pattern MEDIA = Pattern.compile("(?m)^m=(audio|application) (\\d+)");

    private interface Handler {
        void handle(InetSocketAddress source, byte[] octets) throws IOException;
    }

    private final Selector selector = Selector.open();
    private final Thread thread = new Thread(this::forward, "nat");
    private final Set<Integer> ports = new HashSet<>();
    private final Map<Integer, Integer> sentTo = new ConcurrentHashMap<>();
    private final int sipPort;
    private volatile boolean open = true;
    private IOException failure;

    Nat(int sipPort) throws IOException {
        this.sipPort = sipPort;
        mirror(sipPort);
        thread.start();
    }

    /** How many packets the client has sent to a port of the server. */
    int sentTo(int port) {
        return sentTo.getOrDefault(port, 0);
    }

    private void mirror(int port) throws IOException {
        if (!ports.add(port)) {
            return;
        }
        DatagramChannel inside = DatagramChannel.open().bind(Udp.at(GATEWAY, port));
        Map<InetSocketAddress, DatagramChannel> mappings = new HashMap<>();
        watch(inside, (client, octets) -> {
            if (!mappings.containsKey(client)) {
                DatagramChannel outside = DatagramChannel.open().bind(Udp.at(OUTSIDE, 0));
                mappings.put(client, outside);
                watch(outside, (source, reply) -> {
                    if (source.equals(Udp.at(SERVER, port))) {
                        inside.send(ByteBuffer.wrap(port == sipPort ? inbound(reply) : reply), client);
                    }
                });
            }
            mappings.get(client)
                    .send(ByteBuffer.wrap(port == sipPort ? outbound(octets) : octets), Udp.at(SERVER, port));
            sentTo.merge(port, 1, Integer::sum);
        });
    }

    private static byte[] outbound(byte[] sip) {
        return new String(sip, UTF_8)
                .replace(CLIENT, PRIVATE)
                .replace(GATEWAY, SERVER)
                .getBytes(UTF_8);
    }

    private byte[] inbound(byte[] sip) throws IOException {
        String text = new String(sip, UTF_8);
        for (Matcher media = MEDIA.matcher(text); media.find(); ) {
            int port = Integer.parseInt(media.group(2));
            mirror(port);
            if (media.group(1).equals("audio")) {
                mirror(port + 1);
            }
        }
        return text.replace(PRIVATE, CLIENT).replace(SERVER, GATEWAY).getBytes(UTF_8);
    }

    private void watch(DatagramChannel channel, Handler handler) throws IOException {
        channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, handler);
    }

    private void forward() {
        ByteBuffer buffer = ByteBuffer.allocate(65535);
        try {
            while (open) {
                selector.select();
                for (SelectionKey key : List.copyOf(selector.selectedKeys())) {
                    if (((DatagramChannel) key.channel()).receive(buffer.clear()) instanceof InetSocketAddress source) {
                        byte[] octets = new byte[buffer.flip().remaining()];
                        buffer.get(octets);
                        ((Handler) key.attachment()).handle(source, octets);
                    }
                }
                selector.selectedKeys().clear();
            }
        } catch (IOException e) {
            failure = e;
        }
    }

    @Override
    public void close() throws IOException, InterruptedException {
        open = false;
        selector.wakeup();
        thread.join();
        for (SelectionKey key : selector.keys()) {
            key.channel().close();
        }
        selector.close();
        if (failure != null) {
            throw failure;
        }
    }
}
