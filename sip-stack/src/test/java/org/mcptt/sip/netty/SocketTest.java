package org.mcptt.sip.netty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mcptt.sip.message.SipRequest;
import org.mcptt.sip.message.SipResponse;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.transaction.SipEndpoint;
import org.mcptt.sip.transaction.SipStack;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.ListeningPoint;
import org.mcptt.sip.transport.Tap;

/** Tests the Netty transports on loopback, with plain JDK sockets as the peers. */
class SocketTest {
    private final EventLoops loops = new EventLoops("test", 2);
    private final CompletableFuture<String> lookUpThread = new CompletableFuture<>();
    private final NettyNetwork network = new NettyNetwork(loops, new NettyNetwork.Options(24, null, Tap.NONE, host -> {
        lookUpThread.complete(Thread.currentThread().getName());
        if (host.equals("known.test")) {
            return new InetAddress[] {Addresses.parse("::1"), InetAddress.getLoopbackAddress()};
        }
        throw new UnknownHostException(host);
    }));
    private final SipStack stack = new SipStack(network, loops.schedulers(), "test");
    private int port;

    @BeforeEach
    void listen() throws IOException {
        stack.start(endpoint -> transaction -> transaction.respond(SipResponse.of(200)
                .with("Subject", String.valueOf(transaction.request().body().length))));
        network.listen(ListeningPoint.parse("udp://127.0.0.1:0"));
        port = network.listen(ListeningPoint.parse("tcp://127.0.0.1:0"))
                .address()
                .getPort();
    }

    @AfterEach
    void close() {
        network.close();
        loops.close();
    }

    private static String message(int number, String length, String body) {
        return "MESSAGE sip:a@b SIP/2.0\r\nv: SIP/2.0/TCP h;rport;branch=z9hG4bK" + number
                + "\r\nf: <sip:a@b>;tag=1\r\nt: <sip:a@b>\r\ni: same\r\n" + "CSeq: " + number + " MESSAGE\r\nl: "
                + length + "\r\n\r\n" + body;
    }

    private SipResponse send(String uri) throws Exception {
        CompletableFuture<SipResponse> result = new CompletableFuture<>();
        SipEndpoint endpoint = stack.endpoints().get(0);
        endpoint.scheduler()
                .execute(() -> endpoint.send(
                        SipRequest.outOfDialog("OPTIONS", uri, "sip:a@b", "sip:a@b", endpoint.newCallId()),
                        Hop.of(Uri.parse(uri)),
                        result::complete));
        return result.get(10, TimeUnit.SECONDS);
    }

    @Test
    void aConnectionStaysUsableAcrossSeveralMessagesAndSpareLineEnds() throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout(10_000);
            socket.getOutputStream()
                    .write((message(1, "2", "ab") + "\r\n\r\n\r\n" + message(2, "0", "") + message(3, "1", "c"))
                            .getBytes(UTF_8));
            Stream<String> lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).lines();
            assertThat(lines.filter(line -> line.startsWith("Subject")).limit(3))
                    .containsExactly("Subject: 2", "Subject: 0", "Subject: 1");
        }
    }

    @ParameterizedTest
    @CsvSource({"2000000000, 513", "many, 400"})
    void anImpossibleLengthIsAnsweredAndTheConnectionClosed(String length, int status) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout(10_000);
            socket.getOutputStream().write(message(1, length, "").getBytes(UTF_8));
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("SIP/2.0 " + status);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"udp://127.0.0.1:0", "udp://[::1]:0"})
    void aDatagramOfSixtyThousandOctetsArrivesWhole(String point) throws IOException {
        InetSocketAddress address = network.listen(ListeningPoint.parse(point)).address();
        try (DatagramSocket socket = new DatagramSocket(0, address.getAddress())) {
            socket.setSoTimeout(10_000);
            byte[] octets = message(1, "60000", "x".repeat(60000)).getBytes(UTF_8);
            socket.send(new DatagramPacket(octets, octets.length, address));
            DatagramPacket answer = new DatagramPacket(new byte[2000], 2000);
            socket.receive(answer);
            assertThat(new String(answer.getData(), UTF_8)).contains("Subject: 60000");
            assertThat(answer.getSocketAddress()).isEqualTo(address);
        }
    }

    @Test
    void eachCallsMessagesKeepTheirOrderAcrossThreads() throws IOException {
        StringBuilder burst = new StringBuilder();
        for (int i = 0; i < 400; i++) {
            burst.append(message(i, "0", "").replace("same", "call" + i % 8));
        }
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout(10_000);
            socket.getOutputStream().write(burst.toString().getBytes(UTF_8));
            Map<Integer, List<Integer>> byCall = new BufferedReader(
                            new InputStreamReader(socket.getInputStream(), UTF_8))
                    .lines()
                    .filter(line -> line.startsWith("CSeq"))
                    .limit(400)
                    .map(line -> Integer.valueOf(line.replaceAll("\\D", "")))
                    .collect(Collectors.groupingBy(number -> number % 8));
            assertThat(byCall.values())
                    .hasSize(8)
                    .allSatisfy(numbers -> assertThat(numbers).hasSize(50).isSorted());
        }
    }

    @Test
    void aPointThatOnlyConnectsNeedsNoSocketOfItsOwn() {
        ListeningPoint point = ListeningPoint.parse("tcp://127.0.0.1:9");
        try (NettyNetwork handset = new NettyNetwork(loops, new NettyNetwork.Options(0, null, Tap.NONE))) {
            handset.connectFrom(point);
            Hop server = ListeningPoint.hop("tcp://127.0.0.1:" + port);
            assertThat(handset.open(server).join().local()).isEqualTo(point);
        }
    }

    @Test
    void aNameIsResolvedOffTheCallThreadToAnAddressOfOurFamily() throws Exception {
        assertThat(send("sip:known.test:" + port + ";transport=tcp").status()).isEqualTo(200);
        assertThat(lookUpThread.get()).startsWith("resolver");
        assertThat(send("sip:unknown.test").reason()).contains("does not resolve");
    }

    @Test
    void aRefusedConnectionLeavesNothingHoweverOftenItHappens() throws Exception {
        try (Socket bound = new Socket()) {
            bound.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            for (int i = 0; i < 50; i++) {
                assertThat(send("sip:127.0.0.1:" + bound.getLocalPort() + ";transport=tcp")
                                .reason())
                        .endsWith(": Connection refused");
            }
        }
        assertThat(stack.load().transactions()).isZero();
    }

    @Test
    void aPortInUseIsNamed() {
        for (ListeningPoint point : List.copyOf(network.listeningPoints())) {
            assertThatThrownBy(() -> network.listen(point))
                    .hasMessage("cannot listen on " + point + ": Address already in use");
        }
    }
}
