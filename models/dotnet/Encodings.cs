// Encodings. What they produce is a stand-in, of any length that the input allows.
using System;
using System.Text;
using Memprove;
using static Memprove.Runtime;

namespace Memprove
{
    // A character takes from `least` to `most` bytes, and a byte gives at most one character.
    sealed unsafe class KnownEncoding : Encoding
    {
        public static readonly Encoding Narrow = new KnownEncoding { least = 1, most = 1 },
                                        Utf8 = new KnownEncoding { least = 1, most = 3 },
                                        Utf16 = new KnownEncoding { least = 2, most = 2 };

        int least, most;

        public override int GetMaxByteCount(int chars)
        {
            CheckRange(chars, 0, chars);
            return checked((chars + 1) * most);
        }

        public override int GetMaxCharCount(int bytes)
        {
            CheckRange(bytes, 0, bytes);
            return least == 2 ? bytes / 2 + (bytes & 1) + 1 : checked(bytes + most / 3);
        }

        internal override int LeastChars() => 1;

        internal override int BytesFor(int chars)
        {
            if (least == most || chars == 0)
                return checked(chars * most);
            return Between(chars, (int)Math.Min(3L * chars, 0x7fffffff));
        }

        internal override int CharsFor(int bytes) =>
            most == 1 || bytes == 0 ? bytes : Between(1, bytes);
    }

    sealed unsafe class KnownEncoder : System.Text.Encodings.Web.JavaScriptEncoder
    {
        public override int FindFirstCharacterToEncode(char* text, int length)
        {
            ArgumentNullException.ThrowIfNull(text, null);
            Primitive.check_read(text, 2L * length);
            return length == 0 ? -1 : Between(-1, length - 1);
        }
    }
}

namespace System.Text
{
    public abstract unsafe class Encoding
    {
        public static Encoding UTF8 => KnownEncoding.Utf8;
        public static Encoding ASCII => KnownEncoding.Narrow;
        public static Encoding Latin1 => KnownEncoding.Narrow;
        public static Encoding Unicode => KnownEncoding.Utf16;
        public static Encoding BigEndianUnicode => KnownEncoding.Utf16;

        public abstract int GetMaxByteCount(int chars);
        public abstract int GetMaxCharCount(int bytes);
        // For bytes that are not empty. It may also reject them.
        internal virtual int LeastChars() => 0;
        internal virtual int BytesFor(int chars) => Between(0, 0x7fffffff);
        internal virtual int CharsFor(int bytes) => Between(0, 0x7fffffff);

        static int Read<T>(ReadOnlySpan<T> from)
        {
            Primitive.check_read(from.span.first, from.span.Size);
            return from.Length;
        }

        static int Write<T>(Span<T> to, int count)
        {
            if (count > to.Length)
                throw new ArgumentException();
            Primitive.fill_approximate(to.first, count, Intrinsic.SizeOf<T>(), 0);
            return count;
        }

        static Span<T> At<T>(void* first, int count)
        {
            ArgumentNullException.ThrowIfNull(first, null);
            return new Span<T>(first, count);
        }

        public virtual int GetByteCount(ReadOnlySpan<char> chars) => BytesFor(Read(chars));
        public virtual int GetCharCount(ReadOnlySpan<byte> bytes) => CharsFor(Read(bytes));
        public virtual int GetBytes(ReadOnlySpan<char> chars, Span<byte> to) =>
            Write(to, BytesFor(Read(chars)));
        public virtual int GetChars(ReadOnlySpan<byte> bytes, Span<char> to) =>
            Write(to, CharsFor(Read(bytes)));
        public virtual int GetByteCount(char* chars, int count) =>
            GetByteCount(At<char>(chars, count));
        public virtual int GetCharCount(byte* bytes, int count) =>
            GetCharCount(At<byte>(bytes, count));
        public virtual int GetBytes(char* chars, int count, byte* to, int room) =>
            GetBytes(At<char>(chars, count), At<byte>(to, room));
        public virtual int GetChars(byte* bytes, int count, char* to, int room) =>
            GetChars(At<byte>(bytes, count), At<char>(to, room));
        public string GetString(byte* bytes, int count) => GetString(At<byte>(bytes, count));
        public string GetString(ReadOnlySpan<byte> bytes) =>
            Read(bytes) == 0 ? "" : Memprove.Text.Unknown(LeastChars());
        public virtual int GetByteCount(string text) =>
            BytesFor(Sequence.OfArgument(text)->Length);

        public virtual byte[] GetBytes(string text)
        {
            var bytes = new byte[GetByteCount(text)];
            Write<byte>(bytes, bytes.Length);
            return bytes;
        }
    }

    public class UTF8Encoding : Encoding
    {
        bool rejectsInvalid;

        public UTF8Encoding() { }
        public UTF8Encoding(bool hasMark) { }
        public UTF8Encoding(bool hasMark, bool rejects) => rejectsInvalid = rejects;

        int Checked(int count)
        {
            if (rejectsInvalid && count != 0 && Intrinsic.Vague<bool>())
                throw new ArgumentException();
            return count;
        }

        public override int GetMaxByteCount(int chars) => UTF8.GetMaxByteCount(chars);
        public override int GetMaxCharCount(int bytes) => UTF8.GetMaxCharCount(bytes);
        // The real class overrides these, and its bodies are not followed.
        public override int GetByteCount(string text) => base.GetByteCount(text);
        public override int GetByteCount(ReadOnlySpan<char> chars) => base.GetByteCount(chars);
        public override int GetCharCount(ReadOnlySpan<byte> bytes) => base.GetCharCount(bytes);
        public override int GetBytes(ReadOnlySpan<char> chars, Span<byte> to) =>
            base.GetBytes(chars, to);
        public override int GetChars(ReadOnlySpan<byte> bytes, Span<char> to) =>
            base.GetChars(bytes, to);

        internal override int LeastChars() => Checked(1);
        internal override int BytesFor(int chars) => UTF8.BytesFor(Checked(chars));
        internal override int CharsFor(int bytes) => UTF8.CharsFor(Checked(bytes));
    }
}

namespace System.Text.Encodings.Web
{
    public abstract unsafe class TextEncoder
    {
        public abstract int FindFirstCharacterToEncode(char* text, int length);

        public virtual int FindFirstCharacterToEncodeUtf8(ReadOnlySpan<byte> text)
        {
            Primitive.check_read(text.span.first, text.span.Size);
            return text.Length == 0 ? -1 : Between(-1, text.Length - 1);
        }
    }

    public abstract class JavaScriptEncoder : TextEncoder
    {
        static readonly JavaScriptEncoder strict = new KnownEncoder(), relaxed = new KnownEncoder();

        public static JavaScriptEncoder Default => strict;
        public static JavaScriptEncoder UnsafeRelaxedJsonEscaping => relaxed;
    }
}
