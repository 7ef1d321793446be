"Counting words, with what Python's library has for it."

(import collections [Counter] re)

(setv __all__ ["words_of" "commonest" (hy.mangle "palindrome?")])

(defn words-of [text]
  "The words of TEXT, in lower case."
  (re.findall r"\w+" (.lower text)))

(defn commonest [words [how-many 3] [keep (fn [word] True)]]
  "The most frequent of the WORDS that KEEP accepts, each with its count."
  (.most-common (Counter (filter keep words)) how-many))

(defn palindrome? [word]
  (= word (cut word None None -1)))
