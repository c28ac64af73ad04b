package org.mcptt.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.access.Account;
import org.mcptt.client.access.TokenIn;
import org.mcptt.client.audio.AmrWb;
import org.mcptt.client.audio.Audio;
import org.mcptt.client.audio.G711;
import org.mcptt.client.audio.Microphone;
import org.mcptt.client.audio.SpeechCodec;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.event.ClientException;
import org.mcptt.client.event.Event;
import org.mcptt.client.socket.ClientLoop;
import org.mcptt.sip.body.AnswerMode;
import org.mcptt.sip.body.Position;
import org.mcptt.sip.message.Uri;
import org.mcptt.sip.netty.Tls;
import org.mcptt.sip.time.Scheduler;
import org.mcptt.sip.transport.Addresses;
import org.mcptt.sip.transport.Hop;
import org.mcptt.sip.transport.ListeningPoint;

/**
 * Configures and creates an {@link McpttClient}. The defaults match the lab configuration, except that there is no
 * default password. A setter throws {@link IllegalArgumentException}, with a message for the user, if its value is
 * invalid.
 */
public final class ClientBuilder {
    private @Nullable String user;
    private Hop server = ListeningPoint.hop("udp://127.0.0.1:5060");
    private String domain = "mcptt.example.org";
    private String aliasDomain = "fa.example.org";
    private String imsDomain = "ims.example.org";
    private @Nullable String publicIdentity;
    private String serviceIdentity = "mcptt";
    private @Nullable String clientId;
    private @Nullable String password;
    private @Nullable String token;
    private TokenIn tokenIn = TokenIn.BOTH;
    private Duration keepAlive = Duration.ofSeconds(15);
    private Duration refresh = Duration.ofSeconds(30);

    @Nullable
    InetAddress address;

    @Nullable
    Tls tls;

    AnswerMode answer = AnswerMode.MANUAL;
    List<SpeechCodec> codecs = List.of(G711.values());
    boolean queueing;
    boolean offNetwork;
    final DirectSettings direct = new DirectSettings();

    @Nullable
    Microphone microphone;

    @Nullable
    ClientLoop loop;

    boolean preEstablished;

    @Nullable
    Position location;

    Consumer<Event> listener = event -> {};
    Consumer<Packet> tap = packet -> {};

    @Nullable
    Consumer<Audio> speaker;

    /**
     * Maps the client's thread to the scheduler that the on-network handset uses. Tests replace it to inject a fake
     * clock.
     */
    UnaryOperator<Scheduler> clock = UnaryOperator.identity();

    ClientBuilder() {}

    /** Sets the MCPTT ID, or a name in the {@link #domain}. */
    public ClientBuilder user(String id) {
        user = Identities.checked(id);
        return this;
    }

    /**
     * Sets the registrar and outbound proxy, as in {@code udp://127.0.0.1:5060}; also {@code tcp://} and
     * {@code tls://}.
     */
    public ClientBuilder server(String hop) {
        Hop parsed = ListeningPoint.hop(hop);
        if (parsed.port() == 0) {
            throw new IllegalArgumentException("a server cannot have port 0");
        }
        server = parsed;
        return this;
    }

    /** Sets the domain of MCPTT IDs that are given as names. */
    public ClientBuilder domain(String name) {
        domain = Identities.domain(name);
        return this;
    }

    /** Sets the domain of functional aliases that are given as names. */
    public ClientBuilder aliasDomain(String name) {
        aliasDomain = Identities.domain(name);
        return this;
    }

    /** Sets the domain of the public and service identities that are given as names or left to their defaults. */
    public ClientBuilder imsDomain(String name) {
        imsDomain = Identities.domain(name);
        return this;
    }

    public ClientBuilder publicIdentity(String id) {
        publicIdentity = Identities.checked(id);
        return this;
    }

    /** Sets the public service identity (PSI) of the participating function. */
    public ClientBuilder serviceIdentity(String id) {
        // Unlike a user's identity, a service URI may have no user part.
        serviceIdentity = id.startsWith("sip:") ? Uri.parse(id).text() : Identities.checked(id);
        return this;
    }

    /**
     * Sets the MCPTT client ID. The default is a {@code urn:uuid} derived from the MCPTT ID and the public identity, so
     * it is the same at every start.
     */
    public ClientBuilder clientId(String id) {
        if (!id.matches("[\\w:.@+%-]+")) {
            throw new IllegalArgumentException("'" + id + "' is not a client ID; the usual form is urn:uuid:...");
        }
        clientId = id;
        return this;
    }

    public ClientBuilder password(String secret) {
        password = secret;
        return this;
    }

    /** Sets the access token from the identity server. */
    public ClientBuilder token(String secret) {
        if (!secret.matches("[!-~]+")) {
            throw new IllegalArgumentException("an access token is one line of ASCII, with no spaces");
        }
        token = secret;
        return this;
    }

    public ClientBuilder tokenIn(TokenIn requests) {
        tokenIn = requests;
        return this;
    }

    /** Sets the local IP address. The default is the address that routes to the server. */
    public ClientBuilder address(String ip) {
        address = ownAddress(ip);
        return this;
    }

    /** Parses a local IP address, and rejects wildcard and multicast addresses. */
    public static InetAddress ownAddress(String ip) {
        InetAddress parsed = Addresses.parse(ip);
        if (parsed.isAnyLocalAddress() || parsed.isMulticastAddress()) {
            throw new IllegalArgumentException("'" + ip + "' is not an address that others could send to");
        }
        return parsed;
    }

    /** Sets whether the client starts in direct mode (off-network), with no server. */
    public ClientBuilder offNetwork(boolean on) {
        offNetwork = on;
        return this;
    }

    /** Configures the profile, the peers and the discovery of direct mode. */
    public ClientBuilder direct(Consumer<DirectSettings> change) {
        change.accept(direct);
        return this;
    }

    /** Sets the PEM file of CA certificates to trust for TLS. The default is Java's trust store. */
    public ClientBuilder authorities(Path pem) {
        if (!Files.isRegularFile(pem)) {
            throw new IllegalArgumentException(pem + ": no such file");
        }
        tls = new Tls(null, pem);
        return this;
    }

    /** Sets the answer mode setting that the client publishes. The default is manual. */
    public ClientBuilder answer(AnswerMode setting) {
        answer = setting;
        return this;
    }

    /** Sets the codecs, in order of preference. The default is G.711, which preserves the waveform. */
    public ClientBuilder codecs(List<? extends SpeechCodec> preferred) {
        if (preferred.isEmpty()) {
            throw new IllegalArgumentException("at least one codec is needed");
        }
        if (preferred.stream().anyMatch(AmrWb.class::isInstance) && !AmrWb.isAvailable()) {
            throw new IllegalArgumentException(AmrWb.MISSING);
        }
        codecs = List.copyOf(new LinkedHashSet<>(preferred));
        return this;
    }

    /**
     * Sets whether to negotiate {@code mc_queueing}, so that a request for a busy floor waits instead of being denied.
     */
    public ClientBuilder queueing(boolean on) {
        queueing = on;
        return this;
    }

    /**
     * Sets whether the client keeps a pre-established session from the start. The {@code session-ready} event reports
     * that it is set up.
     */
    public ClientBuilder preEstablished(boolean on) {
        preEstablished = on;
        return this;
    }

    /** Sets the location that an emergency alert reports. */
    public ClientBuilder location(Position position) {
        location = position;
        return this;
    }

    /** Sets the interval between keep-alives on the SIP flow. */
    public ClientBuilder keepAlive(Duration interval) {
        keepAlive = positive(interval);
        return this;
    }

    /**
     * Sets the interval between refreshes of the published answer mode. Over UDP, a server restart can go unnoticed for
     * this long.
     */
    public ClientBuilder refresh(Duration interval) {
        refresh = positive(interval);
        return this;
    }

    /**
     * Adds a listener for all events. It runs on the client's thread, so it must not block or call the client's
     * commands.
     */
    public ClientBuilder onEvent(Consumer<Event> added) {
        listener = listener.andThen(added);
        return this;
    }

    /** Adds a listener for every packet sent or received. The rules of {@link #onEvent} apply to it. */
    public ClientBuilder tap(Consumer<Packet> added) {
        tap = tap.andThen(added);
        return this;
    }

    /** Sets the consumer of received audio. {@link McpttClient#heard} then returns nothing. */
    public ClientBuilder speaker(Consumer<Audio> frames) {
        speaker = frames;
        return this;
    }

    /**
     * Sets the audio source that is sent between {@link McpttClient#press} and {@link McpttClient#release}. By default
     * nothing is sent.
     */
    public ClientBuilder microphone(Microphone source) {
        microphone = source;
        return this;
    }

    /** Runs the client on a shared event loop instead of its own. The caller must close the loop after the client. */
    public ClientBuilder loop(ClientLoop shared) {
        loop = shared;
        return this;
    }

    /** Returns the MCPTT ID that the client will have. */
    public String id() {
        return account().mcpttId();
    }

    /** Creates the client and opens its socket, without sending anything. */
    public McpttClient build() {
        return new McpttClient(this, account(), new Names(domain, aliasDomain));
    }

    /** Creates the client, registers it and publishes its answer mode. Throws {@link ClientException} if that fails. */
    public McpttClient start() {
        McpttClient client = build();
        try {
            client.register();
            return client;
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
    }

    Account account() {
        if (user == null) {
            throw new IllegalArgumentException("no user is given, as in --user alice");
        }
        Uri id = Identities.expand(user, domain);
        Uri identity = Identities.expand(
                requireNonNullElse(publicIdentity, "sip:" + id.user() + "@" + Uri.bracketed(imsDomain)), imsDomain);
        String derived = "urn:uuid:"
                + UUID.nameUUIDFromBytes((id.addressOfRecord() + " " + identity.addressOfRecord()).getBytes(UTF_8));
        return new Account(
                id.text(),
                identity,
                serviceIdentity.startsWith("sip:")
                        ? serviceIdentity
                        : Identities.expand(serviceIdentity, imsDomain).text(),
                identity.isSip() ? identity.host() : imsDomain,
                requireNonNullElse(clientId, derived),
                password,
                token,
                tokenIn,
                server,
                keepAlive,
                refresh);
    }

    private static Duration positive(Duration interval) {
        if (interval.toMillis() <= 0) {
            throw new IllegalArgumentException("must be longer than zero");
        }
        return interval;
    }
}
