{$DEFINE INCLUDED}
const greeting = ' included';
