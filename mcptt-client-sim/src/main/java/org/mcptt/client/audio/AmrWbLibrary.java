package org.mcptt.client.audio;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Binds the native libraries vo-amrwbenc and opencore-amrwb through JNA. Both use the storage format of RFC 4867 5.3.
 */
record AmrWbLibrary(NativeEncoder encoder, NativeDecoder decoder) {
    private static final Logger LOG = LoggerFactory.getLogger(AmrWbLibrary.class);

    /**
     * This is empty if either library is missing. The system property {@code jna.library.path} adds folders to search.
     */
    static final Optional<AmrWbLibrary> INSTALLED = load(
            System.getProperty("mcptt.amrwb.encoder", "vo-amrwbenc"),
            System.getProperty("mcptt.amrwb.decoder", "opencore-amrwb"));

    /** Declares the functions of vo-amrwbenc. */
    interface NativeEncoder extends Library {
        Pointer E_IF_init();

        int E_IF_encode(Pointer state, int mode, short[] speech, byte[] frame, int dtx);

        void E_IF_exit(Pointer state);
    }

    /** Declares the functions of opencore-amrwb. */
    interface NativeDecoder extends Library {
        Pointer D_IF_init();

        void D_IF_decode(Pointer state, byte[] frame, short[] speech, int badFrame);

        void D_IF_exit(Pointer state);
    }

    private static Optional<AmrWbLibrary> load(String encoder, String decoder) {
        try {
            return Optional.of(new AmrWbLibrary(
                    Native.load(encoder, NativeEncoder.class), Native.load(decoder, NativeDecoder.class)));
        } catch (LinkageError missing) {
            LOG.debug("no AMR-WB: {}", missing.getMessage());
            return Optional.empty();
        }
    }
}
