// Strings and the intern pool. What depends on a culture or on formatting yields a vague string.
using System;
using System.Collections;
using System.Collections.Generic;
using Memprove;
using static Memprove.Runtime;
using static Memprove.Text;

namespace Memprove
{
    static class Cultures
    {
        public static readonly System.Globalization.CultureInfo Invariant = Any(), Current = Any();

        static System.Globalization.CultureInfo Any() =>
            Intrinsic.MakeVague(Intrinsic.InputObject<System.Globalization.CultureInfo>());
    }

    static unsafe class Text
    {
        const int MaxLength = 0x3fffffff;

        sealed class Interned
        {
            public string Value;
            public Interned Next;
        }

        static Interned pool;

        public static char* CharsOf(string value) => (char*)Sequence.Of(value)->Data;

        public static string Allocate(int length, int contents)
        {
            if ((uint)length > MaxLength)
                throw new OutOfMemoryException();
            return WithData(length, contents);
        }

        static string WithData(int length, int contents)
        {
            var value = Intrinsic.New<string>();
            Sequence.Of(value)->Length = length;
            Sequence.Of(value)->Data =
                (byte*)Primitive.allocate(2L * length + 2, 4, contents | Primitive.NotFreeable);
            if (contents != Primitive.Zeroed)
                CharsOf(value)[length] = '\0';
            return value;
        }

        public static string Arbitrary(int leastLength)
        {
            int length = Intrinsic.Input<int>("String.Length");
            Primitive.assume(length >= leastLength);
            Primitive.assume(length <= MaxLength);
            return WithData(length, Primitive.Arbitrary);
        }

        public static string Unknown(int leastLength) =>
            Intrinsic.MakeVague(Arbitrary(leastLength));

        public static string FromChars(char* first, int length)
        {
            if (length == 0)
                return "";
            string value = Allocate(length, Primitive.Zeroed);
            Primitive.move(CharsOf(value), first, 2L * length);
            return value;
        }

        public static string Repeat(char c, int count)
        {
            if (count < 0)
                throw new ArgumentOutOfRangeException();
            if (count == 0)
                return "";
            string value = Allocate(count, Primitive.Zeroed);
            Primitive.fill(CharsOf(value), c, count, 2);
            return value;
        }

        public static bool SameChars(char* a, char* b, int count)
        {
            for (int i = 0; i < count; i++)
                if (a[i] != b[i])
                    return false;
            return true;
        }

        // Neither is null. The front end calls this too.
        public static bool Same(string a, string b) =>
            Sequence.Of(a)->Length == Sequence.Of(b)->Length &&
            SameChars(CharsOf(a), CharsOf(b), Sequence.Of(a)->Length);

        public static string Show(object value) =>
            Sequence.IsVague(value) ? Unknown(0) : value == null ? "" : value.ToString();

        public static string FindInterned(string value)
        {
            if ((object)value == null)
                throw new ArgumentNullException();
            Primitive.note_assumption(
                "the intern pool starts with exactly the literals that the entry may reach");
            for (Interned entry = pool; entry != null; entry = entry.Next)
                if (Same(entry.Value, value))
                    return entry.Value;
            return Intrinsic.FindLiteral(value);
        }

        public static string AddInterned(string value)
        {
            pool = new Interned { Value = value, Next = pool };
            return value;
        }
    }
}

namespace System
{
    public sealed unsafe class String
        : IEnumerable<char>, IComparable, IComparable<string>, IEquatable<string>
    {
        // The front end sets it.
        public static readonly string Empty;

        // The front end calls these in place of the constructors.
        static string Construct(char c, int count) => Repeat(c, count);
        static string Construct(char[] chars) =>
            chars == null ? "" : Construct(chars, 0, chars.Length);

        static string Construct(char[] chars, int start, int length)
        {
            CheckRange(start, length, Sequence.OfArgument(chars)->Length);
            return FromChars((char*)Sequence.Of(chars)->Data + start, length);
        }

        internal static string Construct(char* chars, int start, int length)
        {
            if (start < 0 || length < 0 || (chars == null && length > 0))
                throw new ArgumentOutOfRangeException();
            return FromChars(chars + start, length);
        }

        internal static string Construct(char* chars)
        {
            int length = 0;
            while (chars != null && chars[length] != 0)
                length++;
            return FromChars(chars, length);
        }

        static string Construct(ReadOnlySpan<char> chars) =>
            FromChars((char*)Intrinsic.Same(ref chars.GetPinnableReference()), chars.Length);

        static string FastAllocateString(int length) => Allocate(length, Primitive.Zeroed);

        public int Length => Sequence.Of(this)->Length;
        public ref char GetPinnableReference() => ref Intrinsic.Same<char>(CharsOf(this));

        public char get_Chars(int index)
        {
            Intrinsic.CheckIndex((uint)index < (uint)Length);
            return CharsOf(this)[index];
        }

        public static string Intern(string value) => FindInterned(value) ?? AddInterned(value);
        public static string IsInterned(string value) => FindInterned(value);
        public static string Copy(string value) =>
            FromChars(CharsOf(value), Sequence.OfArgument(value)->Length);
        public static bool IsNullOrEmpty(string value) =>
            (object)value == null || value.Length == 0;
        public static bool IsNullOrWhiteSpace(string value) =>
            IsNullOrEmpty(value) || MemoryExtensions.IsWhiteSpace(value);

        public static bool Equals(string a, string b) =>
            (object)a == b || ((object)a != null && (object)b != null && Same(a, b));

        public static bool operator ==(string a, string b) => Equals(a, b);
        public static bool operator !=(string a, string b) => !Equals(a, b);
        public bool Equals(string other) => Equals(this, other);
        public override bool Equals(object other) => Equals(this, other as string);
        public override int GetHashCode() => Intrinsic.Vague<int>();
        public override string ToString() => this;
        public int CompareTo(string other) => Intrinsic.Vague<int>();
        public int CompareTo(object other) => CompareBoxed(this, other);

        public static string Concat(string a, string b)
        {
            if (Sequence.IsVague(a) || Sequence.IsVague(b))
                return Unknown(0);
            if (IsNullOrEmpty(a))
                return IsNullOrEmpty(b) ? "" : b;
            if (IsNullOrEmpty(b))
                return a;
            string both = Allocate(a.Length + b.Length, Primitive.Zeroed);
            Primitive.move(CharsOf(both), CharsOf(a), 2L * a.Length);
            Primitive.move(CharsOf(both) + a.Length, CharsOf(b), 2L * b.Length);
            return both;
        }

        public static string Concat(string a, string b, string c) => Concat(Concat(a, b), c);
        public static string Concat(string a, string b, string c, string d) =>
            Concat(Concat(a, b, c), d);
        public static string Concat(object a) => Show(a);
        public static string Concat(object a, object b) => Concat(Show(a), Show(b));
        public static string Concat(object a, object b, object c) =>
            Concat(Show(a), Show(b), Show(c));
        public static string Concat(params string[] parts) => Concat((object[])parts);

        public static string Concat(params object[] parts)
        {
            string all = "";
            for (int i = 0; i < Sequence.OfArgument(parts)->Length; i++)
                all = Concat(all, Show(parts[i]));
            return all;
        }

        public static string Format(string format, object a) => Format(format, new[] { a });
        public static string Format(string format, object a, object b) =>
            Format(format, new[] { a, b });
        public static string Format(string format, object a, object b, object c) =>
            Format(format, new[] { a, b, c });
        public static string Format(string format, params object[] values) =>
            Numerals.Compose(null, values);
        public static string Format(string format, ReadOnlySpan<object> values) =>
            Numerals.Compose(null, values);
        public static string Format(IFormatProvider culture, string format, object a) =>
            Format(culture, format, new[] { a });
        public static string Format(IFormatProvider culture, string format, object a, object b) =>
            Format(culture, format, new[] { a, b });
        public static string Format(IFormatProvider culture, string format, object a, object b,
                                    object c) => Format(culture, format, new[] { a, b, c });
        public static string Format(IFormatProvider culture, string format,
                                    params object[] values) =>
            Numerals.Compose(Numerals.Checked(culture), values);
        public static string Format(IFormatProvider culture, string format,
                                    ReadOnlySpan<object> values) =>
            Numerals.Compose(Numerals.Checked(culture), values);
        public static string Join(string separator, params string[] values) => Unknown(0);
        public static string Join(string separator, ReadOnlySpan<string> values) => Unknown(0);
        public static string Join(string separator, params object[] values) =>
            Join(separator, (ReadOnlySpan<object>)values);

        public static string Join(string separator, ReadOnlySpan<object> values)
        {
            for (int i = 0; i < values.Length; i++)
                Show(values[i]);
            return Unknown(0);
        }

        public static string Concat(ReadOnlySpan<string> parts) => Concat(parts.ToArray());
        public static string Concat(ReadOnlySpan<char> a, ReadOnlySpan<char> b) =>
            Concat(Construct(a), Construct(b));
        public static string Concat(ReadOnlySpan<char> a, ReadOnlySpan<char> b,
                                    ReadOnlySpan<char> c) => Concat(Concat(a, b), Construct(c));
        public static string Concat(ReadOnlySpan<char> a, ReadOnlySpan<char> b,
                                    ReadOnlySpan<char> c, ReadOnlySpan<char> d) =>
            Concat(Concat(a, b), Concat(c, d));

        public static string Create(
            IFormatProvider culture,
            ref System.Runtime.CompilerServices.DefaultInterpolatedStringHandler text) =>
            text.ToStringAndClear();

        public static string Create<T>(int length, T state, Buffers.SpanAction<char, T> fill)
        {
            ArgumentNullException.ThrowIfNull(fill, null);
            CheckRange(length, 0, length);
            if (length == 0)
                return "";
            string value = Allocate(length, Primitive.Zeroed);
            fill(value.Characters, state);
            return value;
        }

        internal Span<char> Characters => new Span<char>(Length, (byte*)CharsOf(this));
        public static implicit operator ReadOnlySpan<char>(string value) =>
            MemoryExtensions.AsSpan(value);
        public void CopyTo(Span<char> to) => Characters.CopyTo(to);
        public bool TryCopyTo(Span<char> to) => Characters.TryCopyTo(to);
        public bool StartsWith(char c) => Length > 0 && get_Chars(0) == c;
        public bool EndsWith(char c) => Length > 0 && get_Chars(Length - 1) == c;
        static ReadOnlySpan<char> Given(string value) =>
            (object)value != null ? value : throw new ArgumentNullException();

        public bool Contains(string part) => IndexOf(part, StringComparison.Ordinal) >= 0;
        public bool StartsWith(string part, StringComparison rule) =>
            MemoryExtensions.StartsWith(this, Given(part), rule);
        public bool EndsWith(string part, StringComparison rule) =>
            MemoryExtensions.EndsWith(this, Given(part), rule);
        public int IndexOf(string part, StringComparison rule) =>
            MemoryExtensions.IndexOf(this, Given(part), rule);
        public string Trim() => Part(MemoryExtensions.Trim(this));
        public string TrimStart() => Part(MemoryExtensions.TrimStart(this));
        public string TrimEnd() => Part(MemoryExtensions.TrimEnd(this));
        string Part(ReadOnlySpan<char> part) => part.Length == Length ? this : Construct(part);
        public string Substring(int start) => Substring(start, Length - start);

        public string Substring(int start, int length)
        {
            CheckRange(start, length, Length);
            return length == Length ? this : FromChars(CharsOf(this) + start, length);
        }

        public char[] ToCharArray()
        {
            var chars = new char[Length];
            CopyTo(0, chars, 0, Length);
            return chars;
        }

        public void CopyTo(int start, char[] to, int toStart, int count)
        {
            CheckRange(toStart, count, Sequence.OfArgument(to)->Length);
            CheckRange(start, count, Length);
            Primitive.move((char*)Sequence.Of(to)->Data + toStart, CharsOf(this) + start,
                2L * count);
        }

        public int IndexOf(char c) => IndexOf(c, 0);
        public bool Contains(char c) => IndexOf(c) >= 0;

        public int IndexOf(char c, int start)
        {
            CheckRange(start, 0, Length);
            for (int i = start; i < Length; i++)
                if (CharsOf(this)[i] == c)
                    return i;
            return -1;
        }

        public int LastIndexOf(char c)
        {
            int i = Length - 1;
            while (i >= 0 && CharsOf(this)[i] != c)
                i--;
            return i;
        }

        IEnumerator IEnumerable.GetEnumerator() => new Cursor<char>(ToCharArray());
        IEnumerator<char> IEnumerable<char>.GetEnumerator() => new Cursor<char>(ToCharArray());
    }
}

namespace System.Globalization
{
    public enum NumberStyles { }

    public class CultureInfo : IFormatProvider
    {
        public static CultureInfo InvariantCulture => Cultures.Invariant;
        public static CultureInfo CurrentCulture => Cultures.Current;
        public virtual extern object GetFormat(Type kind);
    }
}
