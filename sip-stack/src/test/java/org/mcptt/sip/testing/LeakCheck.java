package org.mcptt.sip.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Fails a module's test run, at its end, if Netty has detected a leaked buffer. Netty itself only logs a leak. JUnit
 * loads this extension as a service.
 */
public final class LeakCheck implements BeforeAllCallback {
    @Override
    public void beforeAll(ExtensionContext context) {
        context.getRoot()
                .getStore(ExtensionContext.Namespace.GLOBAL)
                .getOrComputeIfAbsent(Leaks.class, type -> new Leaks());
    }

    private static final class Leaks implements AutoCloseable {

        private final List<String> reports = new CopyOnWriteArrayList<>();

        Leaks() {
            ByteBufUtil.setLeakListener((type, records) -> reports.add(records));
        }

        @Override
        public void close() throws InterruptedException {
            // The first collection may still be under way when its sentinel is enqueued, so a second one follows.
            collect();
            collect();
            // Netty checks for leaks only when it allocates a buffer.
            ByteBufAllocator.DEFAULT.directBuffer(1).release();
            assertThat(reports).as("leaked buffers").isEmpty();
        }

        private static void collect() throws InterruptedException {
            ReferenceQueue<Object> queue = new ReferenceQueue<>();
            Reference<Object> sentinel = new WeakReference<>(new Object(), queue);
            System.gc();
            assertThat(sentinel).isSameAs(queue.remove(30_000));
        }
    }
}
