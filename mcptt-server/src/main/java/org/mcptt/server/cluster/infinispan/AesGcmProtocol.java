package org.mcptt.server.cluster.infinispan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.SecretKey;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.jgroups.BytesMessage;
import org.jgroups.EmptyMessage;
import org.jgroups.Message;
import org.jgroups.stack.Protocol;
import org.jgroups.util.ByteArray;
import org.jgroups.util.FastArray;
import org.jgroups.util.MessageBatch;
import org.jgroups.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * A JGroups protocol that encrypts and authenticates each whole message, including its headers, with AES-GCM under a
 * key derived from the cluster's secret. It sits directly above the transport, so an unauthenticated message reaches no
 * other protocol. JGroups' own SYM_ENCRYPT has no authenticated mode.
 */
public final class AesGcmProtocol extends Protocol {

    private static final int ROUNDS = 20_000;
    private static final int SALT = 16;
    private static final int NONCE = 12;
    private static final int TAG = 16;
    private static final int MAX_KEYS = 1024;
    private static final ThreadLocal<Cipher> CIPHER =
            ThreadLocal.withInitial(() -> crypto(() -> Cipher.getInstance("AES/GCM/NoPadding")));

    private final int version;
    private final byte[] master;
    private final JoinFailures joinFailures;

    /**
     * The clear-text prefix of each message: the protocol version, this process's salt, and the member's name. Its
     * layout must be the same in every version.
     */
    private final byte[] label;

    private final SecretKey ownKey;
    private final Map<ByteBuffer, SecretKey> keys = new ConcurrentHashMap<>();
    private final AtomicLong sent = new AtomicLong();

    /** Derives a key for this process alone, so that a simple counter gives unique nonces. */
    AesGcmProtocol(String name, int version, String secret, String domain, JoinFailures joinFailures) {
        this.version = version;
        this.joinFailures = joinFailures;
        this.master = crypto(() -> SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                .generateSecret(
                        new PBEKeySpec(secret.toCharArray(), ("mcptt cluster " + domain).getBytes(UTF_8), ROUNDS, 256))
                .getEncoded());
        byte[] salt = new byte[SALT];
        byte[] text = name.getBytes(UTF_8);
        new SecureRandom().nextBytes(salt);
        this.label = ByteBuffer.allocate(Short.BYTES + SALT + 1 + text.length)
                .putShort((short) version)
                .put(salt)
                .put((byte) text.length)
                .put(text)
                .array();
        this.ownKey = keyOf(label);
    }

    @Override
    public @Nullable Object down(Message message) {
        if (message.getSrc() == null) {
            message.setSrc(local_addr);
        }
        Message encrypted = new BytesMessage(message.getDest(), crypto(() -> encrypt(Util.messageToBuffer(message))))
                .setFlag(message.getFlags(), false)
                .setFlag(message.getFlags(true), true);
        return down_prot.down(encrypted);
    }

    @Override
    public @Nullable Object up(Message encrypted) {
        Message message = verifyAndDecrypt(encrypted);
        return message == null ? null : up_prot.up(message);
    }

    @Override
    public void up(MessageBatch batch) {
        for (FastArray<Message>.FastIterator all = (FastArray<Message>.FastIterator) batch.iterator();
                all.hasNext(); ) {
            Message message = verifyAndDecrypt(all.next());
            if (message == null) {
                all.remove();
            } else {
                all.replace(message);
            }
        }
        if (!batch.isEmpty()) {
            up_prot.up(batch);
        }
    }

    private byte[] encrypt(ByteArray plain) throws GeneralSecurityException {
        byte[] out = Arrays.copyOf(label, label.length + NONCE + plain.getLength() + TAG);
        ByteBuffer.wrap(out).putLong(label.length, sent.incrementAndGet());
        Cipher cipher = CIPHER.get();
        cipher.init(Cipher.ENCRYPT_MODE, ownKey, new GCMParameterSpec(TAG * Byte.SIZE, out, label.length, NONCE));
        cipher.doFinal(plain.getArray(), plain.getOffset(), plain.getLength(), out, label.length + NONCE);
        return out;
    }

    private @Nullable Message verifyAndDecrypt(Message encrypted) {
        int fixed = Short.BYTES + SALT + 1;
        if (!(encrypted instanceof BytesMessage) || encrypted.getLength() < fixed) {
            return null;
        }
        byte[] in = Arrays.copyOfRange(
                encrypted.getArray(), encrypted.getOffset(), encrypted.getOffset() + encrypted.getLength());
        int end = fixed + Byte.toUnsignedInt(in[fixed - 1]);
        if (in.length < end + NONCE + TAG) {
            return null;
        }
        ByteBuffer theirs = ByteBuffer.wrap(Arrays.copyOf(in, end));
        int theirVersion = theirs.getShort(0);
        String why =
                "it speaks version " + theirVersion + " of the cluster's protocol, and this member version " + version;
        try {
            if (theirVersion == version) {
                return decrypt(in, theirs, encrypted);
            }
        } catch (Exception forged) {
            why = "its cluster.secret, or its domain, differs from this member's";
        }
        // The sender cannot decrypt this empty reply either, so it logs the reason on its side too.
        joinFailures
                .add(new String(in, fixed, end - fixed, UTF_8), why)
                .ifPresent(sender -> down(new EmptyMessage(sender).setFlag(Message.Flag.OOB)));
        return null;
    }

    private @Nullable Message decrypt(byte[] in, ByteBuffer theirs, Message encrypted) throws Exception {
        int start = theirs.capacity();
        SecretKey known = keys.get(theirs);
        SecretKey key = known != null ? known : keyOf(Arrays.copyOf(in, start));
        Cipher cipher = CIPHER.get();
        cipher.init(Cipher.DECRYPT_MODE, key, new GCMParameterSpec(TAG * Byte.SIZE, in, start, NONCE));
        byte[] plain = cipher.doFinal(in, start + NONCE, in.length - start - NONCE);
        if (known == null) {
            if (keys.size() >= MAX_KEYS) {
                keys.clear();
            }
            keys.put(theirs, key);
        }
        Message message = Util.messageFromBuffer(plain, 0, plain.length);
        return Objects.equals(message.getSrc(), encrypted.getSrc()) ? message : null;
    }

    /** Derives a sender's key from its whole label, which authenticates the label too. */
    private SecretKey keyOf(byte[] sender) {
        return crypto(() -> {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(master, "HmacSHA256"));
            return new SecretKeySpec(mac.doFinal(sender), "AES");
        });
    }

    private static <T> T crypto(Callable<T> step) {
        try {
            return step.call();
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }
}
