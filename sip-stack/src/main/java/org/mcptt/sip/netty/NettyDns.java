package org.mcptt.sip.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.dns.DefaultDnsQuestion;
import io.netty.handler.codec.dns.DefaultDnsRecordDecoder;
import io.netty.handler.codec.dns.DnsRawRecord;
import io.netty.handler.codec.dns.DnsRecord;
import io.netty.handler.codec.dns.DnsRecordType;
import io.netty.handler.codec.dns.DnsResponseCode;
import io.netty.resolver.dns.DnsErrorCauseException;
import io.netty.resolver.dns.DnsNameResolver;
import io.netty.resolver.dns.DnsNameResolverBuilder;
import io.netty.resolver.dns.DnsNameResolverChannelStrategy;
import io.netty.resolver.dns.DnsServerAddresses;
import io.netty.resolver.dns.NoopDnsCnameCache;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.Future;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.transport.Dns;
import org.mcptt.sip.transport.ListeningPoint;

/**
 * Looks names up with Netty's DNS resolver, on a thread of its own that starts with the first lookup. A name in the hosts
 * file has only the addresses there, and causes no query.
 */
final class NettyDns implements Dns, AutoCloseable {
    private static final int QUERY_TIMEOUT_MILLIS = 2000;
    private static final Duration HOSTS_FILE_TTL = Duration.ofSeconds(5);

    private final SystemFiles files;
    private final List<InetSocketAddress> configured;
    private final List<ListeningPoint> points;
    private final Dns system;
    private @Nullable EventLoopGroup thread;
    private boolean closed;

    /** Only the DNS thread uses this. */
    private @Nullable DnsNameResolver resolver;

    /**
     * @param configured the name servers, or none for those in resolv.conf
     * @param points our listening points. Only addresses of their families are asked for.
     * @param system is asked for a host that the name servers in resolv.conf do not know. It applies the search list, and
     *     knows the system's other sources of names.
     */
    NettyDns(SystemFiles files, List<InetSocketAddress> configured, List<ListeningPoint> points, Dns system) {
        this.files = files;
        this.configured = List.copyOf(configured);
        this.points = points;
        this.system = system;
    }

    @Override
    public CompletableFuture<Answer<Naptr>> naptr(String domain) {
        return onDnsThread(() -> files.addressesOf(domain).isEmpty()
                ? query(domain, DnsRecordType.NAPTR, NettyDns::readNaptr)
                : completedFuture(Answer.none()));
    }

    @Override
    public CompletableFuture<Answer<Srv>> srv(String name) {
        String domain = name.replaceFirst("^_[^.]*\\._[^.]*\\.", "");
        return onDnsThread(() -> files.addressesOf(domain).isEmpty()
                ? query(name, DnsRecordType.SRV, NettyDns::readSrv)
                : completedFuture(Answer.none()));
    }

    @Override
    public CompletableFuture<Answer<InetAddress>> addresses(String host) {
        return onDnsThread(() -> {
            List<InetAddress> listed = files.addressesOf(host);
            if (!listed.isEmpty()) {
                return completedFuture(new Answer<>(listed, HOSTS_FILE_TTL));
            }
            CompletableFuture<Answer<InetAddress>> queried =
                    both(queryAddresses(host, DnsRecordType.A), queryAddresses(host, DnsRecordType.AAAA));
            return configured.isEmpty()
                    ? orNone(queried)
                            .thenCompose(answer ->
                                    answer.records().isEmpty() ? both(queried, system.addresses(host)) : queried)
                    : queried;
        });
    }

    private CompletableFuture<Answer<InetAddress>> queryAddresses(String host, DnsRecordType type) {
        boolean v6 = type.equals(DnsRecordType.AAAA);
        return points.stream().anyMatch(point -> (point.address().getAddress() instanceof Inet6Address) == v6)
                ? query(host, type, NettyDns::readAddress)
                : completedFuture(Answer.none());
    }

    /** Joins the records of two lookups. The failure of one counts only if the other finds nothing. */
    private static <T> CompletableFuture<Answer<T>> both(
            CompletableFuture<Answer<T>> first, CompletableFuture<Answer<T>> second) {
        return orNone(first)
                .thenCompose(one -> orNone(second).thenCompose(other -> {
                    if (one.records().isEmpty()) {
                        return other.records().isEmpty() ? first.thenCompose(none -> second) : second;
                    }
                    if (other.records().isEmpty()) {
                        return first;
                    }
                    List<T> records = new ArrayList<>(one.records());
                    records.addAll(other.records());
                    return completedFuture(new Answer<>(records, Collections.min(List.of(one.ttl(), other.ttl()))));
                }));
    }

    private static <T> CompletableFuture<Answer<T>> orNone(CompletableFuture<Answer<T>> lookup) {
        return lookup.exceptionally(failure -> Answer.none());
    }

    private <T> CompletableFuture<Answer<T>> query(String name, DnsRecordType type, Function<ByteBuf, T> reader) {
        if (nameServers().isEmpty()) {
            return completedFuture(Answer.none());
        }
        CompletableFuture<Answer<T>> result = new CompletableFuture<>();
        Future<List<DnsRecord>> lookup = resolver().resolveAll(new DefaultDnsQuestion(name, type));
        lookup.addListener(done -> {
            if (lookup.isSuccess()) {
                try {
                    result.complete(read(lookup.getNow(), reader));
                } catch (RuntimeException malformed) {
                    result.completeExceptionally(malformed);
                } finally {
                    lookup.getNow().forEach(ReferenceCountUtil::release);
                }
            } else if (meansNoRecords(lookup.cause())) {
                result.complete(Answer.none());
            } else {
                result.completeExceptionally(lookup.cause());
            }
        });
        return result;
    }

    /** Netty reports an empty answer, NXDOMAIN, SERVFAIL and a timeout alike. Only the exception's cause differs. */
    private static boolean meansNoRecords(Throwable failure) {
        return failure instanceof UnknownHostException
                && (failure.getCause() == null
                        || (failure.getCause() instanceof DnsErrorCauseException error
                                && error.getCode().equals(DnsResponseCode.NXDOMAIN)));
    }

    private static <T> Answer<T> read(List<DnsRecord> records, Function<ByteBuf, T> reader) {
        return new Answer<>(
                records.stream()
                        .map(record ->
                                reader.apply(((DnsRawRecord) record).content().duplicate()))
                        .distinct()
                        .toList(),
                Duration.ofSeconds(
                        records.stream().mapToLong(DnsRecord::timeToLive).min().orElse(0)));
    }

    private static Naptr readNaptr(ByteBuf data) {
        int order = data.readUnsignedShort();
        int preference = data.readUnsignedShort();
        String flags = readText(data);
        String service = readText(data);
        var unusedRegularExpression = readText(data);
        return new Naptr(order, preference, flags, service, readName(data));
    }

    private static Srv readSrv(ByteBuf data) {
        return new Srv(data.readUnsignedShort(), data.readUnsignedShort(), data.readUnsignedShort(), readName(data));
    }

    private static InetAddress readAddress(ByteBuf data) {
        try {
            return InetAddress.getByAddress(ByteBufUtil.getBytes(data));
        } catch (UnknownHostException wrongLength) {
            throw new IllegalArgumentException(wrongLength);
        }
    }

    private static String readText(ByteBuf data) {
        return data.readCharSequence(data.readUnsignedByte(), ISO_8859_1).toString();
    }

    private static String readName(ByteBuf data) {
        return DefaultDnsRecordDecoder.decodeName(data).replaceFirst("\\.$", "").toLowerCase(Locale.ROOT);
    }

    private List<InetSocketAddress> nameServers() {
        return configured.isEmpty() ? files.nameServers() : configured;
    }

    /** Netty is always told the name servers, because it would fall back to public ones if it found none. */
    private DnsNameResolver resolver() {
        if (resolver == null) {
            resolver = new DnsNameResolverBuilder(loop())
                    .datagramChannelType(NioDatagramChannel.class)
                    .socketChannelType(NioSocketChannel.class)
                    // A new source port for each lookup makes forged answers harder (RFC 5452 9.2).
                    .datagramChannelStrategy(DnsNameResolverChannelStrategy.ChannelPerResolution)
                    .nameServerProvider(name -> DnsServerAddresses.sequential(withRetry(nameServers())).stream())
                    .queryTimeoutMillis(QUERY_TIMEOUT_MILLIS)
                    .hostsFileEntriesResolver((host, types) -> null)
                    .searchDomains(List.of())
                    .cnameCache(NoopDnsCnameCache.INSTANCE)
                    .optResourceEnabled(false)
                    .build();
        }
        return resolver;
    }

    /** Netty asks each name server once, so a single one is listed twice to survive a lost datagram. */
    private static List<InetSocketAddress> withRetry(List<InetSocketAddress> servers) {
        return servers.size() == 1 ? List.of(servers.get(0), servers.get(0)) : servers;
    }

    private <T> CompletableFuture<T> onDnsThread(Supplier<CompletableFuture<T>> lookup) {
        try {
            return completedFuture(lookup).thenComposeAsync(Supplier::get, loop());
        } catch (RejectedExecutionException stopped) {
            return CompletableFuture.failedFuture(stopped);
        }
    }

    private synchronized EventLoop loop() {
        if (closed) {
            throw new RejectedExecutionException("the network is closed");
        }
        if (thread == null) {
            thread = new MultiThreadIoEventLoopGroup(
                    1, new DefaultThreadFactory("dns", true), NioIoHandler.newFactory());
        }
        return thread.next();
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (thread != null) {
            var unused = thread.shutdownGracefully(0, 1, TimeUnit.SECONDS);
        }
    }
}
