// A library that Today.cs refers to, and that is never among the inputs.
namespace Package
{
    public static class Tools
    {
        public static int Ends(int[] numbers) { return numbers[0] + numbers[numbers.Length - 1]; }
    }
}
