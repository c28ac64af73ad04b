package org.mcptt.server.cluster.infinispan;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.infinispan.commons.dataconversion.MediaType;
import org.infinispan.commons.util.Util;
import org.infinispan.configuration.cache.CacheMode;
import org.infinispan.configuration.cache.Configuration;
import org.infinispan.configuration.cache.ConfigurationBuilder;
import org.infinispan.configuration.global.GlobalConfigurationBuilder;
import org.infinispan.configuration.global.ShutdownHookBehavior;
import org.infinispan.conflict.MergePolicy;
import org.infinispan.manager.DefaultCacheManager;
import org.infinispan.notifications.cachemanagerlistener.annotation.Merged;
import org.infinispan.notifications.cachemanagerlistener.annotation.ViewChanged;
import org.infinispan.notifications.cachemanagerlistener.event.ViewChangedEvent;
import org.infinispan.partitionhandling.PartitionHandling;
import org.infinispan.remoting.transport.jgroups.JGroupsChannelConfigurator;
import org.infinispan.remoting.transport.jgroups.JGroupsTransport;
import org.jgroups.Address;
import org.jgroups.BytesMessage;
import org.jgroups.JChannel;
import org.jgroups.Message;
import org.jgroups.View;
import org.jgroups.blocks.MessageDispatcher;
import org.jgroups.blocks.RequestHandler;
import org.jgroups.blocks.RequestOptions;
import org.jgroups.blocks.Response;
import org.jgroups.conf.ProtocolConfiguration;
import org.jgroups.fork.ForkChannel;
import org.jgroups.util.DefaultThreadFactory;
import org.jgroups.util.SocketFactory;
import org.mcptt.server.cluster.ClusterSettings;
import org.mcptt.server.cluster.failover.Grid;
import org.mcptt.server.cluster.failover.GridEntry;
import org.mcptt.server.cluster.failover.GridWrite;
import org.mcptt.server.cluster.wire.WireSchema;

/** Implements the grid with three embedded Infinispan caches, and a fork of their JGroups channel for RPC. */
public final class InfinispanGrid implements Grid {

    private static final String CLUSTER = "mcptt";

    /** Exceeds the failure detector's timeout, so that a write outlasts a silent member and completes without it. */
    private static final Duration WRITE_TIMEOUT = Duration.ofSeconds(10);

    private static final Duration MARKER_TIMEOUT = Duration.ofSeconds(1);

    /** Passes Infinispan's view changes and merges to the grid. */
    @org.infinispan.notifications.Listener
    public record ViewListener(InfinispanGrid grid) {

        @ViewChanged
        @Merged
        public void changed(ViewChangedEvent event) {
            grid.onViewChange(event.isMergeView());
        }
    }

    private final Channel stack;
    private final JChannel channel;
    private final DefaultCacheManager manager;
    private final MessageDispatcher dispatcher;
    private final ExecutorService blocking =
            Executors.newCachedThreadPool(new DefaultThreadFactory("cluster-batch", true, true));
    private final Map<Kind, CacheMap> maps = new EnumMap<>(Kind.class);
    private final String self;
    private volatile Map<String, Address> addresses = Map.of();
    private volatile List<String> members = List.of();
    private volatile Function<byte[], CompletableFuture<byte[]>> handler =
            payload -> CompletableFuture.failedFuture(new IllegalStateException());
    private volatile Optional<Listener> listener = Optional.empty();

    private InfinispanGrid(Channel stack, JChannel channel, DefaultCacheManager manager) throws Exception {
        this.stack = stack;
        this.channel = channel;
        this.manager = manager;
        this.self = idOf(channel.getAddress());
        // "questions" is the frozen wire name of the RPC channel.
        ForkChannel fork = new ForkChannel(channel, "questions", "questions");
        this.dispatcher = new MessageDispatcher(fork, new RpcHandler()).setAsynDispatching(true);
        fork.connect(CLUSTER);
        manager.addListener(new ViewListener(this));
        onViewChange(false);
        for (Kind kind : Kind.values()) {
            manager.defineConfiguration(kind.cacheName(), configuration(kind));
            CacheMap map = new CacheMap(
                    manager.<String, GridEntry>getCache(kind.cacheName()).getAdvancedCache(),
                    kind == Kind.LOCKS ? MARKER_TIMEOUT : WRITE_TIMEOUT,
                    blocking);
            map.onRebalanced(() -> listener.ifPresent(Listener::rebalanced));
            maps.put(kind, map);
        }
    }

    /**
     * Joins the cluster, and returns once this member has received the shared tables or has found no other member.
     * Throws {@link IOException} if it cannot start.
     */
    public static Grid join(ClusterSettings settings, String domain) throws IOException {
        return join(settings, domain, WireSchema.VERSION);
    }

    static Grid join(ClusterSettings settings, String domain, int version) throws IOException {
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(settings.listen());
        } catch (IOException e) {
            throw new IOException("cannot listen on " + settings.name() + ": " + e.getMessage(), e);
        }
        DefaultCacheManager manager = null;
        try {
            Channel stack = new Channel();
            JChannel channel = stack.open(settings, domain, version);
            GlobalConfigurationBuilder global = new GlobalConfigurationBuilder();
            global.transport()
                    .defaultTransport()
                    .withProperties(using(channel))
                    .clusterName(CLUSTER)
                    .nodeName(settings.name());
            global.serialization()
                    .addContextInitializer(new WireSchema(List.of(
                            GridEntry.class, GridWrite.class, CacheMap.ApplyOne.class, CacheMap.ApplyEach.class)));
            global.shutdown().hookBehavior(ShutdownHookBehavior.DONT_REGISTER);
            global.metrics().gauges(false);
            manager = new DefaultCacheManager(global.build());
            return new InfinispanGrid(stack, channel, manager);
        } catch (Exception e) {
            if (manager != null) {
                manager.stop();
            }
            throw new IOException("cannot join the cluster: " + Util.getRootCause(e), e);
        }
    }

    /**
     * Supplies the channel through a configurator. Infinispan copies a transport that was given a channel directly,
     * loses the channel, and then multicasts on its default stack.
     */
    private static Properties using(JChannel channel) {
        Properties properties = new Properties();
        properties.put(JGroupsTransport.CHANNEL_CONFIGURATOR, new ChannelConfigurator(channel));
        // If Infinispan ever ignores the configurator, this invalid file name makes the start fail.
        properties.put(JGroupsTransport.CONFIGURATION_FILE, "no default stack");
        return properties;
    }

    /** Keeps both sides of a partition writable. Infinispan gets no merge policy, since {@code failover} merges. */
    private static Configuration configuration(Kind kind) {
        ConfigurationBuilder cache = new ConfigurationBuilder();
        cache.encoding().mediaType(MediaType.APPLICATION_OBJECT_TYPE);
        cache.clustering()
                .cacheMode(kind == Kind.TABLES ? CacheMode.REPL_SYNC : CacheMode.DIST_SYNC)
                .remoteTimeout(WRITE_TIMEOUT.toMillis());
        cache.clustering()
                .partitionHandling()
                .whenSplit(PartitionHandling.ALLOW_READ_WRITES)
                .mergePolicy(MergePolicy.NONE);
        cache.expiration().disableReaper();
        if (kind != Kind.TABLES) {
            cache.clustering().hash().numOwners(kind == Kind.REPLICAS ? 2 : 1);
        }
        return cache.build();
    }

    @Override
    public String self() {
        return self;
    }

    @Override
    public List<String> members() {
        return members;
    }

    @Override
    public SharedMap map(Kind kind) {
        return requireNonNull(maps.get(kind));
    }

    @Override
    public CompletableFuture<byte[]> request(String member, byte[] payload, Duration timeout) {
        try {
            Address address = requireNonNull(addresses.get(member), "no such member");
            CompletableFuture<byte[]> request = dispatcher.sendMessageWithFuture(
                    new BytesMessage(address, payload), RequestOptions.SYNC().flags(Message.Flag.OOB));
            return request.thenApply(answer -> requireNonNull(answer, "it has no answer"))
                    .orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                    .whenComplete((answer, failure) -> request.cancel(false));
        } catch (Exception unsent) {
            return CompletableFuture.failedFuture(unsent);
        }
    }

    @Override
    public void handle(Function<byte[], CompletableFuture<byte[]>> next) {
        handler = next;
    }

    @Override
    public void listen(Listener next) {
        listener = Optional.of(next);
    }

    @Override
    public List<String> joinFailures() {
        return stack.joinFailures.all();
    }

    @Override
    public void close() {
        listener = Optional.empty();
        manager.stop();
        channel.close();
        blocking.shutdownNow();
    }

    private synchronized void onViewChange(boolean merged) {
        View view = channel.getView();
        if (view != null) {
            addresses = view.getMembers().stream()
                    .collect(Collectors.toUnmodifiableMap(InfinispanGrid::idOf, address -> address));
            members = view.getMembers().stream().map(InfinispanGrid::idOf).toList();
            listener.ifPresent(registered -> registered.membersChanged(merged));
        }
    }

    private static String idOf(Address address) {
        return Long.toHexString(((org.jgroups.util.UUID) address).getLeastSignificantBits());
    }

    /** Makes Infinispan use a channel that has already been built. */
    private record ChannelConfigurator(JChannel channel) implements JGroupsChannelConfigurator {
        @Override
        public JChannel createChannel(String name) {
            return channel;
        }

        @Override
        public String getName() {
            return CLUSTER;
        }

        @Override
        public String getProtocolStackString() {
            return channel.getProperties();
        }

        @Override
        public List<ProtocolConfiguration> getProtocolStack() {
            return List.of();
        }

        @Override
        public void setSocketFactory(SocketFactory factory) {}

        @Override
        public void setDataSource(DataSource source) {}
    }

    /** Serves RPC requests. It replies with bytes and never an exception, so Java serialization is not needed. */
    private final class RpcHandler implements RequestHandler {

        @Override
        public Object handle(Message payload) {
            throw new UnsupportedOperationException("questions are answered asynchronously");
        }

        @Override
        public void handle(Message payload, Response response) {
            byte[] octets = Arrays.copyOfRange(
                    payload.getArray(), payload.getOffset(), payload.getOffset() + payload.getLength());
            var unused = handler.apply(octets).whenComplete((answer, failure) -> response.send(answer, false));
        }
    }
}
