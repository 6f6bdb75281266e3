android:enableOnBackInvokedCallback="false"
