function rest = extractAfter(text, count)
% extractAfter - stands in for MATLAB's function, for a number of characters

rest = text(count + 1:end);
end
