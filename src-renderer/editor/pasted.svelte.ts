/** The pin table as it was last typed, so that closing its dialog loses nothing. */
export const pasted = $state<{ text: string; firstDigit: 'left' | 'right' }>({
  text: '',
  firstDigit: 'left',
});
