// Interpolated strings, and numbers as text. The text is not computed, but the code of the program
// that formatting calls does run.
using System;
using Memprove;
using static Memprove.Runtime;
using static Memprove.Text;

namespace Memprove
{
    static unsafe class Numerals
    {
        public static void Read(ReadOnlySpan<char> text) =>
            Primitive.check_read(text.span.first, text.span.Size);

        public static void Format<T>(T value)
        {
            if (!Intrinsic.IsInteger<T>() && !Intrinsic.IsFloat<T>())
                Show(value);
        }

        public static bool TryParse<T>(ReadOnlySpan<char> text, out T value)
        {
            Read(text);
            bool isNumber = !text.IsEmpty && Intrinsic.Vague<bool>();
            value = isNumber ? Intrinsic.Vague<T>() : default(T);
            return isNumber;
        }

        public static T Parse<T>(ReadOnlySpan<char> text)
        {
            T value;
            return TryParse(text, out value) ? value : throw new FormatException();
        }

        // A format may yield nothing at all.
        public static bool TryFormat(Span<char> to, out int count)
        {
            bool fits = Intrinsic.Vague<bool>();
            count = fits ? Between(0, to.Length) : 0;
            Primitive.fill_approximate(to.first, to.Length, 2, 0);
            return fits;
        }
    }
}

namespace System.Runtime.CompilerServices
{
    public struct DefaultInterpolatedStringHandler
    {
        int leastLength;

        public DefaultInterpolatedStringHandler(int length, int holes) => leastLength = length;
        public DefaultInterpolatedStringHandler(int length, int holes, IFormatProvider culture) =>
            leastLength = length;
        public string ToStringAndClear() => ToString();
        public override string ToString() => Unknown(Math.Max(leastLength, 0));
        public void AppendLiteral(string text) { }
        public void AppendFormatted(string text) { }
        public void AppendFormatted(string text, int width, string format) { }
        public void AppendFormatted(ReadOnlySpan<char> text) => Numerals.Read(text);
        public void AppendFormatted(ReadOnlySpan<char> text, int width, string format) =>
            Numerals.Read(text);
        public void AppendFormatted(object value, int width, string format) =>
            Numerals.Format(value);
        public void AppendFormatted<T>(T value) => Numerals.Format(value);
        public void AppendFormatted<T>(T value, string format) => Numerals.Format(value);
        public void AppendFormatted<T>(T value, int width) => Numerals.Format(value);
        public void AppendFormatted<T>(T value, int width, string format) => Numerals.Format(value);
    }
}

namespace System.Text
{
    // Its contents are not kept.
    public sealed class StringBuilder
    {
        public StringBuilder() { }
        public StringBuilder(string start) { }
        public StringBuilder(int capacity) => CheckRange(capacity, 0, capacity);
        public StringBuilder Append(string value) => this;
        public StringBuilder Append(char value) => this;
        public StringBuilder Append(bool value) => this;
        public StringBuilder Append(int value) => this;
        public StringBuilder Append(long value) => this;
        public StringBuilder Append(double value) => this;
        public StringBuilder Append(object value) => Append(Show(value));
        public StringBuilder Append(ReadOnlySpan<char> value) => Append(value.ToString());
        public StringBuilder Append(ref AppendInterpolatedStringHandler value) => this;
        public StringBuilder AppendLine(ref AppendInterpolatedStringHandler value) => this;
        public StringBuilder AppendLine() => this;
        public StringBuilder AppendLine(string value) => this;
        public StringBuilder Clear() => this;
        public int Length => Intrinsic.Vague<int>() & 0x7fffffff;
        public override string ToString() => Unknown(0);

        public struct AppendInterpolatedStringHandler
        {
            public AppendInterpolatedStringHandler(int length, int holes, StringBuilder to) { }
            public void AppendLiteral(string text) { }
            public void AppendFormatted(string text) { }
            public void AppendFormatted(string text, int width, string format) { }
            public void AppendFormatted(ReadOnlySpan<char> text) => Numerals.Read(text);
            public void AppendFormatted(ReadOnlySpan<char> text, int width, string format) =>
                Numerals.Read(text);
            public void AppendFormatted(object value, int width, string format) =>
                Numerals.Format(value);
            public void AppendFormatted<T>(T value) => Numerals.Format(value);
            public void AppendFormatted<T>(T value, string format) => Numerals.Format(value);
            public void AppendFormatted<T>(T value, int width) => Numerals.Format(value);
            public void AppendFormatted<T>(T value, int width, string format) =>
                Numerals.Format(value);
        }
    }
}
