// The common methods of spans. A search is a loop where a finding is sought. In a proof it is a
// stand-in: any position whose element matches, or none.
using System;
using Memprove;
using static Memprove.Runtime;
using static Memprove.Search;

namespace Memprove
{
    interface ITest<T>
    {
        bool Accepts(T element);
    }

    struct One<T> : ITest<T>
    {
        public T Value;

        public bool Accepts(T element) => Equal(element, Value);
    }

    struct Three<T> : ITest<T>
    {
        public T A, B, C;

        public bool Accepts(T element) => Equal(element, A) | Equal(element, B) | Equal(element, C);
    }

    struct Among<T> : ITest<T>
    {
        public Span<T> Values;

        public bool Accepts(T element) => First(Values, Is(element), true) >= 0;
    }

    struct Within<T> : ITest<T>
    {
        public T Low, High;

        public bool Accepts(T element) => !IsLess(element, Low) && !IsLess(High, element);
    }

    struct Blank : ITest<char>
    {
        public bool Accepts(char element) => char.IsWhiteSpace(element);
    }

    static unsafe class Search
    {
        public static One<T> Is<T>(T value) => new One<T> { Value = value };
        public static Three<T> Is<T>(T a, T b, T c) => new Three<T> { A = a, B = b, C = c };
        public static Among<T> In<T>(ReadOnlySpan<T> all) => new Among<T> { Values = all.span };
        public static Within<T> In<T>(T low, T high) => new Within<T> { Low = low, High = high };

        // Other elements have an Equals of their own, which has to run.
        public static bool IsSkimmed<T>(Span<T> span)
        {
            if (!Intrinsic.IsInteger<T>() || Primitive.is_proof() == 0)
                return false;
            Primitive.check_read(span.first, span.Size);
            return true;
        }

        static int Anywhere<T, Test>(Span<T> span, Test test, bool wanted) where Test : ITest<T>
        {
            int at = Between(-1, span.Length - 1);
            if (at >= 0)
                Primitive.assume(test.Accepts(span[at]) == wanted);
            return at;
        }

        public static int First<T, Test>(Span<T> span, Test test, bool wanted) where Test : ITest<T>
        {
            if (IsSkimmed(span))
                return Anywhere(span, test, wanted);
            for (int i = 0; i < span.Length; i++)
                if (test.Accepts(span[i]) == wanted)
                    return i;
            return -1;
        }

        public static int Last<T, Test>(Span<T> span, Test test, bool wanted) where Test : ITest<T>
        {
            if (IsSkimmed(span))
                return Anywhere(span, test, wanted);
            int i = span.Length - 1;
            while (i >= 0 && test.Accepts(span[i]) != wanted)
                i--;
            return i;
        }

        public static Span<T> After<T, Test>(Span<T> span, Test test) where Test : ITest<T>
        {
            int start = First(span, test, false);
            return span.Slice(start < 0 ? span.Length : start);
        }

        public static Span<T> Before<T, Test>(Span<T> span, Test test) where Test : ITest<T> =>
            span.Slice(0, Last(span, test, false) + 1);

        public static int Common<T>(Span<T> a, Span<T> b)
        {
            int most = Math.Min(a.Length, b.Length), count = 0;
            if (IsSkimmed(a.Slice(0, most)) && IsSkimmed(b.Slice(0, most)))
                return Between(0, most);
            while (count < most && Equal(a[count], b[count]))
                count++;
            return count;
        }

        public static bool Begins<T>(Span<T> span, Span<T> part) =>
            part.Length <= span.Length && Common(span, part) == part.Length;

        public static int Part<T>(Span<T> span, Span<T> part, bool isLast)
        {
            int most = span.Length - part.Length;
            if (most < 0 || part.IsEmpty)
                return most < 0 ? -1 : isLast ? most : 0;
            if (IsSkimmed(span) && IsSkimmed(part))
                return Between(-1, most);
            for (int i = 0; i <= most; i++)
                if (Begins(span.Slice(isLast ? most - i : i), part))
                    return isLast ? most - i : i;
            return -1;
        }

        // Ignoring case keeps lengths, but a culture does not.
        public static bool Matches(StringComparison rule, bool fits, bool isSame) =>
            rule == StringComparison.Ordinal || isSame
                ? isSame
                : (fits || rule != StringComparison.OrdinalIgnoreCase) && Intrinsic.Vague<bool>();
    }
}

namespace System
{
    public enum StringComparison { Ordinal = 4, OrdinalIgnoreCase }

    public static unsafe class MemoryExtensions
    {
        static Span<T> Cut<T>(Span<T> span, Range range)
        {
            ValueTuple<int, int> part = range.GetOffsetAndLength(span.Length);
            return span.Slice(part.Item1, part.Item2);
        }

        static ReadOnlyMemory<char> Kept(string text) =>
            new Memory<char> { span = AsSpan(text).span, owner = text };

        public static Span<T> AsSpan<T>(T[] array) => new Span<T>(array);
        public static Span<T> AsSpan<T>(T[] array, int start) => new Span<T>(array).Slice(start);
        public static Span<T> AsSpan<T>(T[] array, int start, int length) =>
            new Span<T>(array, start, length);
        public static Span<T> AsSpan<T>(T[] array, Range range) => Cut(new Span<T>(array), range);
        public static Span<T> AsSpan<T>(T[] array, Index start) =>
            AsSpan(array, Range.StartAt(start));
        public static ReadOnlySpan<char> AsSpan(string text) =>
            (object)text == null ? default(Span<char>) : text.Characters;
        public static ReadOnlySpan<char> AsSpan(string text, int start) =>
            AsSpan(text).Slice(start);
        public static ReadOnlySpan<char> AsSpan(string text, int start, int length) =>
            AsSpan(text).Slice(start, length);
        public static ReadOnlySpan<char> AsSpan(string text, Range range) =>
            Cut(AsSpan(text).span, range);
        public static Memory<T> AsMemory<T>(T[] array) => array;
        public static Memory<T> AsMemory<T>(T[] array, int start) => AsMemory(array).Slice(start);
        public static Memory<T> AsMemory<T>(T[] array, int start, int length) =>
            new Memory<T>(array, start, length);
        public static ReadOnlyMemory<char> AsMemory(string text) => Kept(text);
        public static ReadOnlyMemory<char> AsMemory(string text, int start) =>
            Kept(text).Slice(start);
        public static ReadOnlyMemory<char> AsMemory(string text, int start, int length) =>
            Kept(text).Slice(start, length);
        public static void CopyTo<T>(T[] array, Span<T> to) => Span<T>.Viewing(array).CopyTo(to);

        public static int IndexOf<T>(ReadOnlySpan<T> s, T a) => First(s.span, Is(a), true);
        public static int LastIndexOf<T>(ReadOnlySpan<T> s, T a) => Last(s.span, Is(a), true);
        public static bool Contains<T>(ReadOnlySpan<T> s, T a) => First(s.span, Is(a), true) >= 0;
        public static int IndexOfAny<T>(ReadOnlySpan<T> s, T a, T b) =>
            First(s.span, Is(a, b, b), true);
        public static int LastIndexOfAny<T>(ReadOnlySpan<T> s, T a, T b) =>
            Last(s.span, Is(a, b, b), true);
        public static bool ContainsAny<T>(ReadOnlySpan<T> s, T a, T b) =>
            First(s.span, Is(a, b, b), true) >= 0;
        public static int IndexOfAny<T>(ReadOnlySpan<T> s, T a, T b, T c) =>
            First(s.span, Is(a, b, c), true);
        public static int LastIndexOfAny<T>(ReadOnlySpan<T> s, T a, T b, T c) =>
            Last(s.span, Is(a, b, c), true);
        public static bool ContainsAny<T>(ReadOnlySpan<T> s, T a, T b, T c) =>
            First(s.span, Is(a, b, c), true) >= 0;
        public static int IndexOfAny<T>(ReadOnlySpan<T> s, ReadOnlySpan<T> all) =>
            First(s.span, In(all), true);
        public static int LastIndexOfAny<T>(ReadOnlySpan<T> s, ReadOnlySpan<T> all) =>
            Last(s.span, In(all), true);
        public static bool ContainsAny<T>(ReadOnlySpan<T> s, ReadOnlySpan<T> all) =>
            First(s.span, In(all), true) >= 0;
        public static int IndexOfAnyExcept<T>(ReadOnlySpan<T> s, T a) =>
            First(s.span, Is(a), false);
        public static int LastIndexOfAnyExcept<T>(ReadOnlySpan<T> s, T a) =>
            Last(s.span, Is(a), false);
        public static bool ContainsAnyExcept<T>(ReadOnlySpan<T> s, T a) =>
            First(s.span, Is(a), false) >= 0;
        public static int IndexOfAnyExcept<T>(ReadOnlySpan<T> s, T a, T b) =>
            First(s.span, Is(a, b, b), false);
        public static int LastIndexOfAnyExcept<T>(ReadOnlySpan<T> s, T a, T b) =>
            Last(s.span, Is(a, b, b), false);
        public static bool ContainsAnyExcept<T>(ReadOnlySpan<T> s, T a, T b) =>
            First(s.span, Is(a, b, b), false) >= 0;
        public static int IndexOfAnyExcept<T>(ReadOnlySpan<T> s, ReadOnlySpan<T> all) =>
            First(s.span, In(all), false);
        public static int LastIndexOfAnyExcept<T>(ReadOnlySpan<T> s, ReadOnlySpan<T> all) =>
            Last(s.span, In(all), false);
        public static bool ContainsAnyExcept<T>(ReadOnlySpan<T> s, ReadOnlySpan<T> all) =>
            First(s.span, In(all), false) >= 0;
        public static int IndexOfAnyInRange<T>(ReadOnlySpan<T> s, T low, T high) =>
            First(s.span, In(low, high), true);
        public static int LastIndexOfAnyInRange<T>(ReadOnlySpan<T> s, T low, T high) =>
            Last(s.span, In(low, high), true);
        public static bool ContainsAnyInRange<T>(ReadOnlySpan<T> s, T low, T high) =>
            First(s.span, In(low, high), true) >= 0;
        public static int IndexOfAnyExceptInRange<T>(ReadOnlySpan<T> s, T low, T high) =>
            First(s.span, In(low, high), false);
        public static int LastIndexOfAnyExceptInRange<T>(ReadOnlySpan<T> s, T low, T high) =>
            Last(s.span, In(low, high), false);
        public static bool ContainsAnyExceptInRange<T>(ReadOnlySpan<T> s, T low, T high) =>
            First(s.span, In(low, high), false) >= 0;
        public static int IndexOf<T>(ReadOnlySpan<T> s, ReadOnlySpan<T> part) =>
            Part(s.span, part.span, false);
        public static int LastIndexOf<T>(ReadOnlySpan<T> s, ReadOnlySpan<T> part) =>
            Part(s.span, part.span, true);
        public static int CommonPrefixLength<T>(ReadOnlySpan<T> s, ReadOnlySpan<T> other) =>
            Common(s.span, other.span);
        public static bool SequenceEqual<T>(ReadOnlySpan<T> s, ReadOnlySpan<T> other) =>
            s.Length == other.Length && Begins(s.span, other.span);
        public static bool StartsWith<T>(ReadOnlySpan<T> s, ReadOnlySpan<T> part) =>
            Begins(s.span, part.span);
        public static bool EndsWith<T>(ReadOnlySpan<T> s, ReadOnlySpan<T> part) =>
            part.Length <= s.Length && Begins(s.span.Slice(s.Length - part.Length), part.span);
        public static ReadOnlySpan<T> TrimStart<T>(ReadOnlySpan<T> s, T a) => After(s.span, Is(a));
        public static ReadOnlySpan<T> TrimEnd<T>(ReadOnlySpan<T> s, T a) => Before(s.span, Is(a));
        public static ReadOnlySpan<T> Trim<T>(ReadOnlySpan<T> s, T a) =>
            TrimEnd<T>(TrimStart<T>(s, a), a);
        public static int IndexOfAny<T>(ReadOnlySpan<T> s, Buffers.SearchValues<T> all) =>
            First(s.span, In<T>(all.Values), true);
        public static int LastIndexOfAny<T>(ReadOnlySpan<T> s, Buffers.SearchValues<T> all) =>
            Last(s.span, In<T>(all.Values), true);
        public static bool ContainsAny<T>(ReadOnlySpan<T> s, Buffers.SearchValues<T> all) =>
            IndexOfAny(s, all) >= 0;
        public static int IndexOfAnyExcept<T>(ReadOnlySpan<T> s, Buffers.SearchValues<T> all) =>
            First(s.span, In<T>(all.Values), false);
        public static int LastIndexOfAnyExcept<T>(ReadOnlySpan<T> s, Buffers.SearchValues<T> all) =>
            Last(s.span, In<T>(all.Values), false);
        public static bool ContainsAnyExcept<T>(ReadOnlySpan<T> s, Buffers.SearchValues<T> all) =>
            IndexOfAnyExcept(s, all) >= 0;

        // Before C# 14, a Span has overloads of its own.
        public static int IndexOf<T>(Span<T> s, T a) => First(s, Is(a), true);
        public static int LastIndexOf<T>(Span<T> s, T a) => Last(s, Is(a), true);
        public static bool Contains<T>(Span<T> s, T a) => First(s, Is(a), true) >= 0;
        public static int IndexOfAny<T>(Span<T> s, T a, T b) => First(s, Is(a, b, b), true);
        public static int IndexOfAny<T>(Span<T> s, T a, T b, T c) => First(s, Is(a, b, c), true);
        public static int IndexOfAny<T>(Span<T> s, ReadOnlySpan<T> all) => First(s, In(all), true);
        public static int IndexOf<T>(Span<T> s, ReadOnlySpan<T> part) => Part(s, part.span, false);
        public static int LastIndexOf<T>(Span<T> s, ReadOnlySpan<T> part) =>
            Part(s, part.span, true);
        public static int CommonPrefixLength<T>(Span<T> s, ReadOnlySpan<T> other) =>
            Common(s, other.span);
        public static bool SequenceEqual<T>(Span<T> s, ReadOnlySpan<T> other) =>
            s.Length == other.Length && Begins(s, other.span);
        public static bool StartsWith<T>(Span<T> s, ReadOnlySpan<T> part) => Begins(s, part.span);
        public static bool EndsWith<T>(Span<T> s, ReadOnlySpan<T> part) =>
            part.Length <= s.Length && Begins(s.Slice(s.Length - part.Length), part.span);
        public static Span<T> TrimStart<T>(Span<T> s, T a) => After(s, Is(a));
        public static Span<T> TrimEnd<T>(Span<T> s, T a) => Before(s, Is(a));
        public static Span<T> Trim<T>(Span<T> s, T a) => TrimEnd<T>(TrimStart<T>(s, a), a);

        public static bool StartsWith<T>(ReadOnlySpan<T> s, T a) => !s.IsEmpty && Equal(s[0], a);
        public static bool EndsWith<T>(ReadOnlySpan<T> s, T a) =>
            !s.IsEmpty && Equal(s[s.Length - 1], a);
        public static bool IsWhiteSpace(ReadOnlySpan<char> s) => TrimStart(s).IsEmpty;
        public static ReadOnlySpan<char> TrimStart(ReadOnlySpan<char> s) =>
            After(s.span, new Blank());
        public static ReadOnlySpan<char> TrimEnd(ReadOnlySpan<char> s) =>
            Before(s.span, new Blank());
        public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> s) => TrimEnd(TrimStart(s));
        public static ReadOnlySpan<char> TrimStart(ReadOnlySpan<char> s, char a) =>
            After(s.span, Is(a));
        public static ReadOnlySpan<char> TrimEnd(ReadOnlySpan<char> s, char a) =>
            Before(s.span, Is(a));
        public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> s, char a) =>
            TrimEnd(TrimStart(s, a), a);
        public static ReadOnlySpan<char> TrimStart(ReadOnlySpan<char> s, ReadOnlySpan<char> all) =>
            all.IsEmpty ? TrimStart(s) : After(s.span, In(all));
        public static ReadOnlySpan<char> TrimEnd(ReadOnlySpan<char> s, ReadOnlySpan<char> all) =>
            all.IsEmpty ? TrimEnd(s) : Before(s.span, In(all));
        public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> s, ReadOnlySpan<char> all) =>
            TrimEnd(TrimStart(s, all), all);
        public static bool Equals(ReadOnlySpan<char> s, ReadOnlySpan<char> other,
                                  StringComparison rule) =>
            Matches(rule, s.Length == other.Length, SequenceEqual(s, other));
        public static bool StartsWith(ReadOnlySpan<char> s, ReadOnlySpan<char> other,
                                      StringComparison rule) =>
            Matches(rule, s.Length >= other.Length, StartsWith(s, other));
        public static bool EndsWith(ReadOnlySpan<char> s, ReadOnlySpan<char> other,
                                    StringComparison rule) =>
            Matches(rule, s.Length >= other.Length, EndsWith(s, other));

        public static int IndexOf(ReadOnlySpan<char> s, ReadOnlySpan<char> part,
                                  StringComparison rule)
        {
            if (rule == StringComparison.Ordinal)
                return Part(s.span, part.span, false);
            Numerals.Read(s);
            Numerals.Read(part);
            int least = rule == StringComparison.OrdinalIgnoreCase ? part.Length : 0;
            return Between(-1, Math.Max(s.Length - least, -1));
        }

        public static int SequenceCompareTo<T>(ReadOnlySpan<T> a, ReadOnlySpan<T> b)
        {
            int at = Common(a.span, b.span);
            if (at == a.Length || at == b.Length)
                return a.Length - b.Length;
            // Of small integers, the real result is their difference.
            return Intrinsic.IsInteger<T>() && Intrinsic.SizeOf<T>() < 4
                       ? (int)(Intrinsic.Widen(a[at]) - Intrinsic.Widen(b[at]))
                       : Order(a[at], b[at]);
        }

        public static int Count<T>(ReadOnlySpan<T> span, T value)
        {
            if (IsSkimmed(span.span))
                return Between(0, span.Length);
            int count = 0;
            for (int i = 0; i < span.Length; i++)
                count += Equal(span[i], value) ? 1 : 0;
            return count;
        }

        static bool IsScrambled<T>(Span<T> span)
        {
            bool isSkimmed = IsSkimmed(span);
            if (isSkimmed)
                Primitive.fill_approximate(span.first, span.Length, Intrinsic.SizeOf<T>(), 0);
            return isSkimmed;
        }

        static void Swap<T>(Span<T> span, int i, int j)
        {
            T first = span[i];
            span[i] = span[j];
            span[j] = first;
        }

        public static void Reverse<T>(Span<T> span)
        {
            if (!IsScrambled(span))
                for (int i = 0, j = span.Length - 1; i < j; i++, j--)
                    Swap(span, i, j);
        }

        public static void Replace<T>(Span<T> span, T old, T value)
        {
            if (!IsScrambled(span))
                for (int i = 0; i < span.Length; i++)
                    if (Equal(span[i], old))
                        span[i] = value;
        }

        // The real sort is this one for up to 16 elements, and equal numbers have no order.
        public static void Sort<T>(Span<T> span)
        {
            if (span.Length > 16 && !Intrinsic.IsInteger<T>() && !Intrinsic.IsFloat<T>())
                Primitive.unsupported("sorting more than 16 objects or structs is not supported");
            if (!IsScrambled(span))
                for (int i = 1; i < span.Length; i++)
                    for (int j = i; j > 0 && IsLess(span[j], span[j - 1]); j--)
                        Swap(span, j, j - 1);
        }
    }
}

namespace System.Buffers
{
    public class SearchValues<T>
    {
        internal T[] Values;

        void BecomeInput() => Values = Intrinsic.InputObject<T[]>();
        public bool Contains(T value) => MemoryExtensions.Contains(new Span<T>(Values), value);
    }

    public static class SearchValues
    {
        public static SearchValues<T> CreateOfIntegers<T>(ReadOnlySpan<T> values) =>
            new SearchValues<T> { Values = values.ToArray() };
    }
}
